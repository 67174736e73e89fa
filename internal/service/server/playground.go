package server

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"math"
	"net/http"
	"strings"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

const (
	largestUnpacked = 4 * largestUpload
	largestGraph    = 500_000 // pages
	largestDrawn    = 60
	mostSteps       = 500
)

type rankRequest struct {
	// Graph is a graph file's text; or File is its bytes, in base64, and Name its name.
	Graph string `json:"graph"`
	File  []byte `json:"file"`
	Name  string `json:"name"`

	Settings     settings.Values `json:"settings"`
	Teleport     string          `json:"teleport"`
	DeadEnds     string          `json:"dead_ends"`
	Weighted     bool            `json:"weighted"`
	WeightColumn string          `json:"weight_column"`

	SourceColumn   string `json:"source_column"`
	TargetColumn   string `json:"target_column"`
	TeleportColumn string `json:"teleport_column"`
	Undirected     bool   `json:"undirected"`
}

type rankedGraph struct {
	*ranking.Ranking
	// Links are given for a graph that is small enough to draw.
	Links [][2]string `json:"links,omitzero"`
	// Weights has one for each of Links, as the file gives it, or is nil.
	Weights []float64 `json:"weights,omitempty"`
	Notes   []string  `json:"notes,omitempty"`
}

// unpack undoes gzip, and refuses an upload that swells beyond the cap, also as a workbook.
func unpack(upload []byte) ([]byte, error) {
	tooLarge := refusal(http.StatusRequestEntityTooLarge, "it unpacks to more than %d MiB: use the command line", largestUnpacked>>20)
	if archive, err := zip.NewReader(bytes.NewReader(upload), int64(len(upload))); err == nil {
		left := uint64(largestUnpacked)
		for _, part := range archive.File {
			if part.UncompressedSize64 > left {
				return nil, tooLarge
			}
			left -= part.UncompressedSize64
		}
	}
	plain, err := textfile.Unzip(bytes.NewReader(upload))
	if err == nil {
		upload, err = io.ReadAll(io.LimitReader(plain, largestUnpacked+1))
	}
	if len(upload) > largestUnpacked {
		return nil, tooLarge
	}
	return upload, badRequest(err)
}

func (q rankRequest) subject(notes *[]string) (*analysis.Subject, error) {
	text, err := unpack(append(q.File, q.Graph...))
	if err != nil {
		return nil, err
	}
	given := settings.Default()
	given.Solve.MaxMemory = 512 << 20
	if err := applyRemote(given, q.Settings); err != nil {
		return nil, err
	}
	note := func(note string) { *notes = append(*notes, note) }
	g, err := layers.Read(bytes.NewReader(text), layers.ReadOptions{
		Format: layers.FormatOf(q.Name), MaxPages: largestGraph, Nofollow: given.Model.Nofollow, Note: note,
		SourceColumn: q.SourceColumn, TargetColumn: q.TargetColumn, Undirected: q.Undirected,
		Weighted: q.Weighted, WeightColumn: q.WeightColumn,
	})
	if err := cmp.Or(err, given.Solve.Check(), given.Model.Check()); err != nil {
		return nil, badRequest(err)
	}
	result, err := run.FromFile(g, given)
	if err != nil {
		return nil, badRequest(err)
	}
	s := analysis.Of(result)
	s.Note = note
	if strings.TrimSpace(q.Teleport) != "" {
		s.Settings.Solve.Teleport, err = s.ReadWeights(strings.NewReader(q.Teleport), analysis.ListOptions{Column: q.TeleportColumn})
	}
	return s, err
}

func (s *Server) rankGraph(w http.ResponseWriter, r *http.Request) (out rankedGraph, err error) {
	request, err := decode[rankRequest](r)
	if err != nil {
		return out, err
	}
	if request.DeadEnds != "" && request.DeadEnds != "teleport" && request.DeadEnds != "prune" {
		return out, refusal(http.StatusBadRequest, "dead_ends must be teleport or prune")
	}
	subject, err := request.subject(&out.Notes)
	if err != nil {
		return out, err
	}
	var steps []ranking.Step
	options := analysis.RankOptions{Prune: request.DeadEnds == "prune"}
	if method := subject.Settings.Solve.Method; method == solver.Power || method == solver.GaussSeidel || method == solver.Krylov {
		options.OnStep = func(step ranking.Step) { steps = top.First(append(steps, step), mostSteps) }
	}
	if err := subject.Rank(r.Context(), options); err != nil {
		return out, err
	}
	if subject.Graph.Pages() <= largestDrawn {
		out.addLinks(subject.Graph)
	}
	out.Ranking, err = paged(w, r, ranking.Of(subject.Run), nil)
	out.Trace = steps
	return out, err
}

func (out *rankedGraph) addLinks(g *layers.Graph) {
	out.Links = [][2]string{}
	outward := g.Reversed()
	for from, name := range g.Names {
		for to, part := range outward.LinksInto(from) {
			out.Links = append(out.Links, [2]string{name, g.Names[to]})
			if totals := g.Input.TotalWeights; totals != nil {
				out.Weights = append(out.Weights, part*min(totals[from], math.MaxFloat64))
			}
		}
	}
}
