package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

var pajekStart = regexp.MustCompile(`(?i)^\*(vertices\s+\d|network\b)`)

// pajek reads a Pajek network: its vertices, numbered from 1, and then sections of links.
type pajek struct {
	*document
	section string
	size    int
	// firstMode counts the rows of a matrix, which in a two-mode network are not all of the vertices.
	firstMode, matrixRow int
}

func (r *reader) readPajek() error {
	r.file.Format = Pajek
	p := &pajek{document: r.newDocument()}
	words := textfile.Table{Delimiter: textfile.Spaces}
	for line := range r.lines.All {
		if textfile.IsComment(line.Text) {
			continue
		}
		cells := words.Split(line).Cells
		var err error
		if len(cells) > 0 && strings.HasPrefix(cells[0], "*") {
			err = p.startSection(strings.ToLower(cells[0][1:]), cells[1:])
		} else if len(cells) > 0 {
			err = p.readLine(cells)
		}
		if err != nil {
			return line.Errorf("%q: %w", line.Excerpt(), err)
		}
	}
	return p.conclude()
}

// pajekOther is a section that has no links, such as a partition. It has vertices of its own.
const pajekOther = "other"

func (p *pajek) startSection(name string, cells []string) error {
	switch {
	case name == "network" && p.size > 0:
		return errSeveralGraphs
	case p.section == pajekOther:
	case name == "vertices":
		p.section = name
		return p.readSize(cells)
	case slices.Contains([]string{"network", "arcs", "edges", "arcslist", "edgeslist", "matrix"}, name):
		p.section, p.matrixRow = name, 0
	case slices.Contains([]string{"partition", "vector", "permutation", "cluster", "hierarchy"}, name):
		p.section = pajekOther
	default:
		return errors.New("this is no section of a Pajek file")
	}
	return nil
}

func (p *pajek) readSize(cells []string) error {
	numbers, ok := wholeNumbers(cells, len(cells))
	switch {
	case p.size > 0:
		return errSeveralGraphs
	case !ok || len(numbers) == 0:
		return errors.New("the number of vertices should stand here")
	}
	if err := p.checkSize(numbers[0]); err != nil {
		return err
	}
	p.size = numbers[0]
	if len(numbers) > 1 {
		p.firstMode = numbers[1]
	}
	p.numberPages(p.size)
	return nil
}

func (p *pajek) readLine(cells []string) error {
	switch p.section {
	case "vertices":
		id, err := p.vertex(cells[0])
		if err != nil || len(cells) == 1 {
			return err
		}
		return p.node(id, cells[1])
	case "arcs", "edges":
		if len(cells) < 2 {
			return errors.New("a link needs two vertices")
		}
		weight := ""
		if len(cells) > 2 && shapeOf(cells[2]).isNumber() { // Else it is a colour or the like.
			weight = cells[2]
		}
		return p.join(cells[0], cells[1:2], weight)
	case "arcslist", "edgeslist":
		return p.join(cells[0], cells[1:], "")
	case "matrix":
		return p.readMatrixRow(cells)
	}
	return nil
}

func (p *pajek) vertex(text string) (id string, err error) {
	number, err := strconv.Atoi(text)
	if err != nil || number < 1 || number > p.size {
		return "", fmt.Errorf("%q should be the number of a vertex, from 1 to %d", text, p.size)
	}
	return strconv.Itoa(number), nil
}

func (p *pajek) join(source string, targets []string, weight string) error {
	from, err := p.vertex(source)
	for i := 0; i < len(targets) && err == nil; i++ {
		var to string
		if to, err = p.vertex(targets[i]); err == nil {
			err = p.edge(from, to, weight, !strings.HasPrefix(p.section, "edges") && (p.section != "matrix" || p.firstMode == 0))
		}
	}
	return err
}

func (p *pajek) readMatrixRow(cells []string) error {
	entries, err := matrixEntries(cells)
	if err == nil && len(entries) != p.size-p.firstMode {
		err = fmt.Errorf("a row of the matrix should have %d entries", p.size-p.firstMode)
	}
	p.matrixRow++
	for i := 0; i < len(entries) && err == nil; i++ {
		if entries[i] != 0 {
			err = p.join(strconv.Itoa(p.matrixRow), []string{strconv.Itoa(p.firstMode + i + 1)}, cells[i])
		}
	}
	return err
}
