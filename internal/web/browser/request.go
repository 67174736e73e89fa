package browser

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	cdpfetch "github.com/chromedp/cdproto/fetch"
	"github.com/chromedp/cdproto/network"

	"github.com/siterank/siterank/internal/web/weburl"
)

// request is what a page asks for.
type request struct {
	url, method string
	kind        network.ResourceType
	header      http.Header
	body        []byte
	// fromFrame is set if a frame asks, and fromSlot if the page's own script says that an ad slot does.
	fromFrame, fromSlot bool
}

// slotMark is the fragment by which scripts/guard.js marks a slot's request for data.
const slotMark = "#siterank-slot"

func (t *tab) requestOf(paused cdpfetch.EventRequestPaused) request {
	r := request{
		url:       paused.Request.URL,
		method:    paused.Request.Method,
		kind:      paused.ResourceType,
		header:    http.Header{},
		fromFrame: string(paused.FrameID) != string(t.target.TargetID),
		fromSlot:  paused.Request.URLFragment == slotMark,
	}
	for name, value := range paused.Request.Headers {
		r.header.Set(name, fmt.Sprint(value))
	}
	for _, part := range paused.Request.PostDataEntries {
		r.body = append(r.body, part.Bytes...)
	}
	return r
}

func (r request) isData() bool {
	return r.kind == network.ResourceTypeXHR || r.kind == network.ResourceTypeFetch
}

func (r request) isScript() bool  { return r.kind == network.ResourceTypeScript }
func (r request) isStyle() bool   { return r.kind == network.ResourceTypeStylesheet }
func (r request) isPicture() bool { return r.kind == network.ResourceTypeImage }
func (r request) isFont() bool    { return r.kind == network.ResourceTypeFont }

// isPreflight spots the question that a browser asks of another origin before the real request.
func (r request) isPreflight() bool {
	return r.method == http.MethodOptions && r.header.Get("Access-Control-Request-Method") != ""
}

// onlyReads reports that the request changes nothing at the server.
func (r request) onlyReads() bool {
	switch r.method {
	case http.MethodGet, http.MethodHead:
		_, query, _ := strings.Cut(r.url, "?")
		values, _ := url.ParseQuery(query) // What could be read is enough.
		return !mutation.MatchString(values.Get("query"))
	case http.MethodPost:
		return r.isData() && holdsOnlyQueries(r.body)
	}
	return false
}

var (
	graphQLComment = regexp.MustCompile(`#.*`)
	graphQLQuery   = regexp.MustCompile(`^\s*(\{|query\b|fragment\b)`)
	mutation       = regexp.MustCompile(`(^|\})[\s,]*(mutation|subscription)\b[^{]*\{`)
)

// holdsOnlyQueries takes a GraphQL request, or a batch of them. One that names its operation only by a hash may be anything.
func holdsOnlyQueries(body []byte) bool {
	type operation struct{ Query string }
	batch := make([]operation, 1)
	if json.Unmarshal(body, &batch[0]) != nil && json.Unmarshal(body, &batch) != nil {
		return false
	}
	for _, one := range batch {
		text := graphQLComment.ReplaceAllString(one.Query, "")
		// A # inside a string is no comment, so the text is also tried whole.
		if !graphQLQuery.MatchString(text) || mutation.MatchString(text) || mutation.MatchString(one.Query) {
			return false
		}
	}
	return len(batch) > 0
}

// forwarded returns the page's own headers. Cookies that scripts can see go back only to the page's
// origin, because a browser would also send them to another port, or without encryption.
func (r request) forwarded(pageURL string) http.Header {
	header := r.header.Clone()
	for name := range header {
		if strings.HasPrefix(name, "Sec-") || slices.Contains([]string{"Accept-Encoding", "Range", "If-None-Match", "If-Modified-Since"}, name) {
			header.Del(name)
		}
	}
	if weburl.Origin(r.url) != weburl.Origin(pageURL) {
		header.Del("Cookie")
	}
	return header
}
