package layers

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"slices"
	"unsafe"

	"github.com/edsrzf/mmap-go"

	"github.com/siterank/siterank/solver"
)

// A CSR file is a [solver.Graph] as it lies in memory, little-endian:
//
//	csrHeader
//	Weights        float64 × links, only in format 2
//	Teleport       float64 × pages, only in format 2
//	Offsets        int64 × (pages+1)
//	name offsets   int64 × (pages+1)
//	Shares         int32 × pages
//	Sources        int32 × links
//	names          UTF-8
type csrHeader struct {
	Magic                   [8]byte
	Version, Checksum       uint32 // CRC-32 (IEEE) of all that follows the header
	Pages, Links, NameBytes uint64
}

const (
	csrMagic = "SRANKCSR"
	// An unweighted graph is still written in format 1, which every release reads.
	csrPlain      = 1
	csrWeighted   = 2
	csrHeaderSize = 40
)

var errDamagedCSR = errors.New("the CSR file is damaged or cut short: export it again")

func checkByteOrder() error {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return errors.New("CSR files need a little-endian processor")
	}
	return nil
}

func recast[To, From byte | int32 | int64 | float64](s []From) []To {
	size := len(s) * int(unsafe.Sizeof(From(0))) / int(unsafe.Sizeof(To(0)))
	if size == 0 {
		return nil
	}
	return unsafe.Slice((*To)(unsafe.Pointer(&s[0])), size)
}

func writeCSR(w io.Writer, g *Graph) error {
	nameBytes := 0
	for _, name := range g.Names {
		nameBytes += len(name)
	}
	header := csrHeader{[8]byte([]byte(csrMagic)), csrPlain, 0, uint64(g.Pages()), uint64(len(g.Sources)), uint64(nameBytes)}
	if g.Weights != nil || g.Teleport != nil {
		header.Version = csrWeighted
	}
	// The body is made twice, first for its checksum, so that it never has to be held.
	checksum := crc32.NewIEEE()
	if err := cmp.Or(checkByteOrder(), writeCSRBody(checksum, g, header.Version)); err != nil {
		return err
	}
	header.Checksum = checksum.Sum32()
	if err := binary.Write(w, binary.LittleEndian, header); err != nil {
		return err
	}
	return writeCSRBody(w, g, header.Version)
}

func writeCSRBody(w io.Writer, g *Graph, version uint32) error {
	out := bufio.NewWriterSize(w, 1<<16)
	write := func(part []byte) { _, _ = out.Write(part) } // Flush returns the first error.
	if version == csrWeighted {
		weights, teleport := spelledOut(g.Graph)
		write(recast[byte](weights))
		write(recast[byte](teleport))
	}
	write(recast[byte](g.Offsets))
	nameOffset := []int64{0}
	write(recast[byte](nameOffset))
	for _, name := range g.Names {
		nameOffset[0] += int64(len(name))
		write(recast[byte](nameOffset))
	}
	write(recast[byte](g.Shares))
	write(recast[byte](g.Sources))
	for _, name := range g.Names {
		_, _ = out.WriteString(name)
	}
	return out.Flush()
}

// spelledOut returns the weights and the teleports, also where the graph leaves one of them equal.
func spelledOut(g *solver.Graph) (weights, teleport []float64) {
	weights, teleport = g.Weights, g.Teleport
	if weights == nil {
		weights = make([]float64, len(g.Sources))
		for link := range weights {
			weights[link] = g.Part(link)
		}
	}
	if teleport == nil {
		teleport = slices.Repeat([]float64{1}, g.Pages())
	}
	return weights, teleport
}

func isCSR(file *os.File) bool {
	head := make([]byte, len(csrMagic))
	_, err := file.ReadAt(head, 0) // fails on a pipe, which cannot be mapped either
	return err == nil && string(head) == csrMagic
}

func mapCSR(file *os.File) (*Graph, error) {
	data, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil {
		return nil, err
	}
	g, err := viewCSR(data)
	if err != nil {
		return nil, errors.Join(err, data.Unmap())
	}
	g.unmap = data.Unmap
	return g, nil
}

func readCSR(r io.Reader) (*Graph, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	return viewCSR(data)
}

// viewCSR checks a file's bytes and makes a graph of them without copying the links.
func viewCSR(data []byte) (*Graph, error) {
	if err := checkByteOrder(); err != nil {
		return nil, err
	}
	var h csrHeader
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return nil, errDamagedCSR
	}
	if h.Version > csrWeighted {
		return nil, fmt.Errorf("a newer siterank wrote this CSR file (format %d): upgrade siterank", h.Version)
	}
	data = data[csrHeaderSize:]
	size, floats := uint64(len(data)), uint64(0)
	if h.Version == csrWeighted {
		floats = h.Links + h.Pages
	}
	if h.Pages == 0 || h.Pages >= math.MaxInt32 || max(h.Links, h.NameBytes) > size ||
		size != 8*floats+20*h.Pages+16+4*h.Links+h.NameBytes || crc32.ChecksumIEEE(data) != h.Checksum {
		return nil, errDamagedCSR
	}
	take := func(bytes uint64) (part []byte) {
		part, data = data[:bytes], data[bytes:]
		return part
	}
	weights := recast[float64](take(8 * floats))
	offsets, nameOffsets := recast[int64](take(8*h.Pages+8)), recast[int64](take(8*h.Pages+8))
	g := &solver.Graph{Offsets: offsets, Shares: recast[int32](take(4 * h.Pages)), Sources: recast[int32](take(4 * h.Links))}
	if floats > 0 { // The solver checks their values.
		g.Weights, g.Teleport = weights[:h.Links], weights[h.Links:]
	}
	if !spans(offsets, h.Links) || !spans(nameOffsets, h.NameBytes) || !hasSharesForItsLinks(g) {
		return nil, errDamagedCSR
	}
	text, names := string(data), make([]string, h.Pages)
	for page := range names {
		names[page] = text[nameOffsets[page]:nameOffsets[page+1]]
	}
	return &Graph{Graph: g, Names: names}, nil
}

func spans(offsets []int64, size uint64) bool {
	return offsets[0] == 0 && uint64(offsets[len(offsets)-1]) == size && slices.IsSorted(offsets)
}

func hasSharesForItsLinks(g *solver.Graph) bool {
	left := slices.Clone(g.Shares)
	for _, source := range g.Sources {
		if source < 0 || int(source) >= len(left) || left[source] <= 0 {
			return false
		}
		left[source]--
	}
	return slices.Min(left) >= 0
}
