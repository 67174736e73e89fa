package ads

import (
	"regexp"
	"strings"

	"github.com/siterank/siterank/internal/web/htmlscan"
)

var (
	// hiding leaves out a size of one pixel, which honest out-of-page slots have.
	hiding = regexp.MustCompile(`(?i)(?:^|;)\s*(display\s*:\s*none|visibility\s*:\s*hidden|opacity\s*:\s*0(?:\.0+)?|` +
		`(?:left|top|margin-left)\s*:\s*-\d{4,}px|(?:max-)?(?:width|height)\s*:\s*0(?:px)?)\s*(?:!important)?\s*(?:;|$)`)
	outOfPage = regexp.MustCompile(`(?i)(^|[^a-z])(oop|out[-_]?of[-_]?page|1x1|interstitial|skin|wallpaper)($|[^a-z])`)
)

// cover tracks, without a tree, the outermost open element that is hidden.
type cover struct {
	tag, style string
	depth      int
}

// enter returns the declaration that hides the element or one around it.
func (c *cover) enter(t *htmlscan.Token, style string) string {
	if c.depth > 0 && t.Name == c.tag && endsByItself(c.tag) {
		*c = cover{}
	} else if c.depth > 0 && t.Name == c.tag {
		c.depth++
	}
	// Google's scripts collapse a slot that they could not fill, as a saved page shows.
	if c.depth > 0 || style == "" || t.Get("data-google-query-id") != "" || t.Get("data-ad-status") != "" {
		return c.style
	}
	match := hiding.FindStringSubmatch(style)
	if match == nil {
		return ""
	}
	// A box of no height shows what it holds unless it clips; that is how videos keep their shape.
	if isSize := strings.Contains(match[1], "width") || strings.Contains(match[1], "height"); isSize &&
		(strings.Contains(style, "padding") || !strings.Contains(style, "hidden") && t.Name == "div" && t.Get("id") == "") {
		return ""
	}
	switch t.Name {
	case "div", "span", "section", "aside", "ins", "a", "table", "ul", "center", "figure", "p", "li", "td", "tr":
		*c = cover{t.Name, match[1], 1}
	}
	return match[1]
}

// endsByItself names the elements whose end tag may be left out.
func endsByItself(tag string) bool { return tag == "p" || tag == "li" || tag == "td" || tag == "tr" }

func (c *cover) leave(tag string) {
	if c.depth > 0 && (tag == c.tag || endsByItself(c.tag) && (tag == "div" || tag == "ul" || tag == "table" || tag == "section")) {
		if c.depth--; c.depth == 0 {
			c.style = ""
		}
	}
}
