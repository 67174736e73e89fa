package report

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html/template"
	"io"
	"io/fs"
	"sync"

	"github.com/siterank/siterank/internal/numeric/top"
)

//go:embed assets
var assets embed.FS

// Join concatenates embedded files. Their names are fixed, so a missing one is a bug.
func Join(files fs.FS, names ...string) []byte {
	var joined []byte
	for _, name := range names {
		content, err := fs.ReadFile(files, "assets/"+name)
		if err != nil {
			panic(err)
		}
		joined = append(append(joined, content...), '\n')
	}
	return joined
}

// Script returns the chart library and the views.
var Script = sync.OnceValue(func() []byte {
	return Join(assets, "vendor/echarts-6.1.0.min.js", "dom.js", "table.js", "charts.js", "pages.js", "audit.js", "layout.js", "report.js", "campaign.js")
})

// Style returns the style sheet.
var Style = sync.OnceValue(func() []byte { return Join(assets, "style.css") })

// Licence returns the chart library's licence, which travels with it.
var Licence = sync.OnceValue(func() []byte { return Join(assets, "vendor/echarts-LICENSE.txt") })

var runTemplate = template.Must(template.ParseFS(assets, "assets/file.html", "assets/report.html"))

// Data larger than this is packed.
const plainLimit = 2 << 20

func hash(content []byte) string {
	sum := sha256.Sum256(content)
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Write writes the report as one HTML file, which may load nothing from anywhere.
func (d *Data) Write(w io.Writer) error {
	script := append(bytes.Clone(Script()), Join(assets, "open.js")...)
	return writeFile(w, runTemplate, d, script)
}

// TopPages is for a reader without JavaScript.
func (d *Data) TopPages() []string { return top.First(d.Pages.URL, 20) }

func writeFile[Content any](w io.Writer, page *template.Template, content Content, script []byte) error {
	data, err := json.Marshal(content) // It escapes <, so no text can end the script element.
	if err != nil {
		return err
	}
	if len(data) > plainLimit {
		var packed bytes.Buffer
		zipper := gzip.NewWriter(&packed)
		_, err := zipper.Write(data)
		if err := errors.Join(err, zipper.Close()); err != nil {
			return err
		}
		data = []byte(`"` + base64.StdEncoding.EncodeToString(packed.Bytes()) + `"`)
	}
	return page.Execute(w, struct {
		Content         Content
		Policy, Licence string
		Style           template.CSS
		JSON, Script    template.JS
	}{
		Content: content, Licence: string(Licence()),
		Policy: "default-src 'none'; img-src data:; script-src " + hash(script) + "; style-src " + hash(Style()),
		Style:  template.CSS(Style()), JSON: template.JS(data), Script: template.JS(script),
	})
}
