// Package sitemap reads sitemaps: XML, an index of them, a feed or plain text,
// gzipped or not.
package sitemap

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/siterank/siterank/internal/text/textfile"
)

// MaxSize caps a sitemap's unpacked bytes, at twice what the protocol allows.
const MaxSize = 100 << 20

// Sitemap holds URLs as written.
type Sitemap struct {
	Pages []string
	// Sitemaps are the further files that an index names.
	Sitemaps []string
}

// Parse returns all that it could read, also with an error.
func Parse(body []byte) (Sitemap, error) {
	decoded, err := textfile.Decode(bytes.NewReader(body))
	if err != nil {
		return Sitemap{}, err
	}
	text, err := io.ReadAll(io.LimitReader(decoded, MaxSize+1))
	if len(text) > MaxSize {
		err = fmt.Errorf("it is larger than %d MiB", MaxSize>>20)
	}
	parse := parseText
	if text = bytes.TrimLeftFunc(text, textfile.IsSpace); bytes.HasPrefix(text, []byte("<")) {
		parse = parseXML
	}
	s, parseErr := parse(text)
	if err == nil {
		err = parseErr
	}
	return s, err
}

func parseText(text []byte) (s Sitemap, err error) {
	for line := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if url := textfile.Trim(string(line)); strings.HasPrefix(strings.ToLower(url), "http") {
			s.Pages = append(s.Pages, url)
		}
	}
	if len(s.Pages) == 0 && len(text) > 0 {
		err = errors.New("it holds no URL")
	}
	return s, err
}

func parseXML(text []byte) (s Sitemap, err error) {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.Strict = false // a bare & in a URL is common
	decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(label), "utf") { // already decoded
			return r, nil
		}
		return charset.NewReaderLabel(label, r)
	}
	var path []string
	var content strings.Builder
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return s, nil
		} else if err != nil {
			return s, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			name := strings.ToLower(t.Name.Local)
			if len(path) == 0 && name != "urlset" && name != "sitemapindex" && name != "rss" && name != "feed" {
				return s, fmt.Errorf("it is a document of <%s>, not a sitemap", name)
			}
			path = append(path, name)
			content.Reset()
			s.takeAtomLink(path, t)
		case xml.CharData:
			content.Write(t)
		case xml.EndElement:
			s.take(path, textfile.Trim(content.String()))
			path = path[:max(0, len(path)-1)]
		}
	}
}

// take goes by the parent too, as an image's <loc> is no page.
func (s *Sitemap) take(path []string, url string) {
	switch strings.Join(path[max(0, len(path)-2):], " ") {
	case "url loc", "item link":
		s.Pages = append(s.Pages, url)
	case "sitemap loc":
		s.Sitemaps = append(s.Sitemaps, url)
	}
}

// takeAtomLink passes over an entry's other links, such as those to its comments or an enclosure.
func (s *Sitemap) takeAtomLink(path []string, link xml.StartElement) {
	if len(path) != 3 || path[1] != "entry" || path[2] != "link" {
		return
	}
	attributes := map[string]string{}
	for _, attribute := range link.Attr {
		attributes[attribute.Name.Local] = attribute.Value
	}
	if rel := attributes["rel"]; attributes["href"] != "" && (rel == "" || rel == "alternate") {
		s.Pages = append(s.Pages, attributes["href"])
	}
}
