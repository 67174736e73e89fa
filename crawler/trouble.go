package crawler

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/wall"
)

// trouble is an answer that a site may also give when it has shut the crawler out.
type trouble struct {
	kind troubleKind
	// cause completes the sentence "the site answered with …".
	cause string
}

type troubleKind int

const (
	challenge troubleKind = iota // a firewall's own page, which is never the page asked for
	refusal                      // such as a plain 403
	login                        // a login page, or a redirect that may lead to one
	outage                       // no answer, or 5xx
)

func (t *trouble) reason() page.Reason {
	if t.kind == outage {
		return page.SkipOutage
	}
	return page.SkipBlocked
}

// advice is what the user is told once the crawl has stopped for this trouble.
func (t *trouble) advice() string {
	switch t.kind {
	case login:
		return fmt.Sprintf("the login session ended part way: pages that had loaded now give %s. The crawl stopped, and is incomplete: "+
			"log in again and use --resume with the new credentials, and with --keep-cookies if the site renews them", t.cause)
	case outage:
		return fmt.Sprintf("the site stopped answering part way (%s), also for pages that had loaded. "+
			"The crawl stopped, and is incomplete: --resume asks again", t.cause)
	default:
		return fmt.Sprintf("the site blocked the crawl part way: pages that had loaded now give %s. The crawl stopped, and is incomplete: "+
			"ask the site's owner to let it in, or wait and use --resume with a lower --rate", t.cause)
	}
}

func (c *Crawler) troubleOfPage(p wall.Page) *trouble {
	status := strings.TrimSpace(fmt.Sprint(p.Status, " ", http.StatusText(p.Status)))
	switch who := p.Challenger(); {
	case who != "":
		return &trouble{challenge, "a bot challenge from " + who}
	case c.credentials.Given() && (p.HasPassword || p.Status == http.StatusUnauthorized):
		return &trouble{login, "a login page"}
	case p.Status == http.StatusOK && p.Refuses():
		return &trouble{refusal, fmt.Sprintf("a page titled %q", p.Title)}
	case p.Status == http.StatusTooManyRequests || p.Refuses():
		return &trouble{refusal, status}
	case p.Status >= 500:
		return &trouble{outage, status}
	}
	return nil
}

func (c *Crawler) troubleOfRedirect(hop *page.Redirect) *trouble {
	target, _, _ := strings.Cut(hop.To, "?")
	switch {
	case isTemporary(hop) && wall.IsChallengeAddress(target):
		return &trouble{refusal, "a redirect to " + target}
	case c.credentials.Given() && (isTemporary(hop) || wall.IsLoginAddress(hop.To)):
		return &trouble{login, "a redirect to " + target}
	}
	return nil
}
