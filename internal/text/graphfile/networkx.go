package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// networkxLine is a link as networkx writes it: two names and a dictionary, with one delimiter between them.
var networkxLine = regexp.MustCompile(`^(.+?)([\t,; |])"?(\{(?:['"].*)?\})"?$`)

func looksLikeNetworkx(data []string) bool {
	return !slices.ContainsFunc(data, func(text string) bool {
		parts := networkxLine.FindStringSubmatch(text)
		return parts == nil || !strings.Contains(parts[1], parts[2])
	})
}

func (r *reader) readNetworkx() error {
	r.file.Format = Networkx
	weights := r.newAttribute("weight")
	// numpy's numbers are written as np.float64(2.5).
	value := regexp.MustCompile(`['"]` + regexp.QuoteMeta(weights.name) + `['"]:\s*(?:np\.\w+\()?['"]?([^,'")}]*)`)
	for line := range r.lines.All {
		if textfile.IsComment(line.Text) {
			continue
		}
		parts := networkxLine.FindStringSubmatch(textfile.Trim(line.Text))
		if parts == nil { // A link without attributes.
			parts = []string{"", textfile.Trim(line.Text), " ", ""}
		}
		table := textfile.Table{Delimiter: parts[2][0]}
		ends := table.Split(textfile.Line{Text: parts[1]}).Cells
		if len(ends) != 2 || ends[0] == "" {
			return line.Errorf("%q is not two names and their attributes: if names hold spaces, write the file with another delimiter", line.Excerpt())
		}
		text := ""
		if found := value.FindStringSubmatch(parts[3]); found != nil {
			text = found[1]
		}
		weight, err := weights.read(text)
		if err != nil {
			return line.Errorf("%w", err)
		}
		source := r.links.Page(ends[0])
		r.links.Add(source, r.links.Page(ends[1]), weight)
	}
	return weights.conclude()
}
