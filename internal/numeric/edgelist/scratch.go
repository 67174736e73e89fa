package edgelist

import (
	"errors"
	"fmt"
	"io"
	"os"
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

// scratch is a temporary file that is written once, and then read or mapped.
type scratch struct {
	file   *os.File
	size   int64
	mapped mmap.MMap
	// isListed is set while the file has a name in its folder.
	isListed bool
}

func newScratch(folder string) (*scratch, error) {
	file, err := os.CreateTemp(folder, "siterank-links-*.tmp")
	if err != nil {
		return nil, err
	}
	// Without its name the file goes when the process does, however that ends. Windows refuses this.
	return &scratch{file: file, isListed: os.Remove(file.Name()) != nil}, nil
}

func (s *scratch) write(data []byte) error {
	written, err := s.file.Write(data)
	s.size += int64(written)
	if err != nil {
		return fmt.Errorf("keep the links on disk (TMPDIR can name another folder): %w", err)
	}
	return nil
}

func (s *scratch) reader() io.Reader { return io.NewSectionReader(s.file, 0, s.size) }

// view maps the file into memory, until it is closed.
func view[T int32 | float64](s *scratch) (_ []T, err error) {
	if s.mapped, err = mmap.Map(s.file, mmap.RDONLY, 0); err != nil {
		return nil, err
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&s.mapped[0])), len(s.mapped)/int(unsafe.Sizeof(T(0)))), nil
}

// close accepts nil.
func (s *scratch) close() (err error) {
	if s == nil {
		return nil
	}
	if s.mapped != nil {
		err = s.mapped.Unmap()
	}
	err = errors.Join(err, s.file.Close())
	if s.isListed {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}

func bytesOf[T link | int32 | float64](values []T) []byte {
	if len(values) == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), len(values)*int(unsafe.Sizeof(values[0])))
}
