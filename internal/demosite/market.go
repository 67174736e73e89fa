package demosite

import (
	"context"
	"fmt"
	"html/template"
	"maps"
	"math/rand/v2"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/siterank/siterank/internal/web/fetch"
)

// Market is a dozen made-up sites, honest and not, on which one campaign's ads ran. They are by host.
type Market map[string]http.Handler

// NewMarket builds the sites. They are the same on every run.
func NewMarket() Market {
	rng := rand.New(rand.NewPCG(2023, 12))
	m := Market{}
	m.addHonest(rng)
	m.addDishonest(rng)
	m["walled-garden.example"] = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Cf-Mitigated", "challenge")
		http.Error(w, "<title>Just a moment...</title>", http.StatusForbidden)
	})
	closed := newPublisher(rng, "Members only", "pub-11", 3)
	closed.files["/robots.txt"] = [2]string{"text/plain", "User-agent: *\nDisallow: /\n"}
	m["members-only.example"] = closed
	return m
}

// newPublisher makes an honest site: a home page, and stories at /story/1 and on, each with two slots.
func newPublisher(rng *rand.Rand, title, account string, stories int) *Site {
	const onHomePage = 12
	s := &Site{pages: map[string]*article{}, files: map[string][2]string{}}
	s.files["/style.css"] = [2]string{"text/css", asset("style.css")}
	s.declare("google.com, " + account + ", DIRECT")
	all := []*article{s.add(rng, "/", title, 3)}
	s.add(rng, "/about/", "About", 3)
	for n := 1; n <= stories; n++ {
		story := s.add(rng, fmt.Sprint("/story/", n), headline(rng, subjects[n%len(subjects)]), 6)
		story.ads = template.HTML(strings.Repeat(adSenseSlot(account), 2))
		all[(n-1)/onHomePage].linkTo(story)
		all = append(all, story)
	}
	return s
}

func (s *Site) declare(lines ...string) {
	s.files["/ads.txt"] = [2]string{"text/plain", s.files["/ads.txt"][1] + strings.Join(lines, "\n") + "\n"}
}

// crowd adds a page, or replaces one, with a paragraph of text among many slots.
func (s *Site) crowd(rng *rand.Rand, path, account string, slots int) {
	earlier := s.pages[path]
	page := s.add(rng, path, "You will not believe number seven", 1)
	page.ads = template.HTML(strings.Repeat(adSenseSlot(account), slots))
	if earlier != nil {
		page.links = earlier.links
	}
}

// addHonest has what might look wrong and is not.
func (m Market) addHonest(rng *rand.Rand) {
	// It is larger than the page budget, its long read has many slots, and its error page has ads.
	big := newPublisher(rng, "The Daily Tide", "pub-1", 900)
	long := big.add(rng, "/story/long-read", "The long read", 60)
	long.ads = template.HTML(strings.Repeat(adSenseSlot("pub-1"), 12))
	gone := big.add(rng, "/story/withdrawn", "This story was withdrawn", 1)
	gone.status, gone.ads = http.StatusNotFound, template.HTML(adSenseSlot("pub-1"))
	big.pages["/"].linkTo(long, gone)
	m["www.daily-tide.example"] = big

	// Its paid pages are on a subdomain, to which it links.
	recipes := newPublisher(rng, "Galley Recipes", "pub-2", 20)
	recipes.pages["/"].links = append(recipes.pages["/"].links, link{Href: "http://blog.galley.example/", Text: "Our blog"})
	recipes.declare("OWNERDOMAIN=harbour-media.example")
	m["galley.example"], m["blog.galley.example"] = recipes, newPublisher(rng, "The Galley Blog", "pub-2", 5)

	sister := newPublisher(rng, "Sailing Notes", "pub-3", 30)
	sister.declare("OWNERDOMAIN=harbour-media.example")
	m["sailing-notes.example"] = sister
}

func (m Market) addDishonest(rng *rand.Rand) {
	// The main site is clean, and the bought visitors go to a subdomain that it never mentions.
	front, side := newPublisher(rng, "Star Glance", "pub-66", 15), newPublisher(rng, "Star Glance", "pub-66", 0)
	for _, path := range []string{"/then-and-now", "/richest-pets"} {
		side.crowd(rng, path, "pub-66", 14)
	}
	m["starglance.example"], m["www3.starglance.example"] = front, side

	// The pages that were paid for are linked, and are not like the others.
	quizzes := newPublisher(rng, "Quiz Harbour", "pub-66", 25)
	for _, path := range []string{"/story/23", "/story/24"} {
		quizzes.crowd(rng, path, "pub-66", 11)
	}
	m["quiz-harbour.example"] = quizzes

	// The report names only the site, and all of it is thin.
	farm := newPublisher(rng, "Listicle Bay", "pub-7", 20)
	for n := 1; n <= 20; n++ {
		farm.crowd(rng, fmt.Sprint("/story/", n), "pub-7", 7)
	}
	m["listicle-bay.example"] = farm

	// Its ads are sold under an account that its ads.txt does not list.
	resold := newPublisher(rng, "Tide Tables", "pub-8", 10)
	resold.files["/ads.txt"] = [2]string{"text/plain", "google.com, pub-88, DIRECT\n"}
	m["tide-tables.example"] = resold

	// One of its paid pages does not exist.
	m["coast-weather.example"] = newPublisher(rng, "Coast Weather", "pub-9", 10)

	// Its markup is blameless, and only a browser sees what its script does.
	scripted := newPublisher(rng, "Deck Gossip", "pub-10", 6)
	scripted.files["/trending/ads.js"] = [2]string{"text/javascript", asset("trending.js")}
	for n := 1; n <= 6; n++ {
		scripted.pages[fmt.Sprint("/story/", n)].ads = trendingAds
	}
	m["deck-gossip.example"] = scripted
}

// ServeHTTP answers for any of the hosts.
func (m Market) ServeHTTP(w http.ResponseWriter, r *http.Request) { m[r.Host].ServeHTTP(w, r) }

// Serve starts the sites on loopback. The network that it returns leads to them and nowhere else, so no name is ever looked up.
func (m Market) Serve(ctx context.Context, latency time.Duration) (network fetch.Network, stop func() error, err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return network, nil, err
	}
	hosts := slices.Sorted(maps.Keys(m))
	network.Resolve = func(_ context.Context, host string) ([]netip.Addr, error) {
		at := slices.Index(hosts, host)
		if at < 0 {
			return nil, &net.DNSError{Err: "no such host", Name: host, IsNotFound: true}
		}
		return []netip.Addr{netip.AddrFrom4([4]byte{203, 0, 113, byte(at + 1)})}, nil // This range is kept for examples.
	}
	network.Dial = func(ctx context.Context, _, address string) (net.Conn, error) {
		if !strings.HasSuffix(address, ":80") {
			return nil, syscall.ECONNREFUSED
		}
		return new(net.Dialer).DialContext(ctx, "tcp", listener.Addr().String())
	}
	return network, serveSlowly(listener, m, latency), nil
}

// CampaignReport is the advertiser's export for the market's sites.
const CampaignReport = `Placement report
"December 1, 2026 - December 14, 2026"
Placement,Placement url,Impr.,Cost
daily-tide.example,www.daily-tide.example/story/3,"182,000",$910.00
daily-tide.example,www.daily-tide.example/story/880,"64,000",$320.00
daily-tide.example,www.daily-tide.example/story/long-read,"30,000",$150.00
starglance.example,www3.starglance.example/then-and-now,"310,000",$620.00
starglance.example,www3.starglance.example/richest-pets,"120,000",$240.00
galley.example,blog.galley.example/story/2,"88,000",$440.00
quiz-harbour.example,quiz-harbour.example/story/23,"140,000",$280.00
quiz-harbour.example,quiz-harbour.example/story/24,"51,000",$102.00
quiz-harbour.example,quiz-harbour.example/story/2,"4,000",$8.00
sailing-notes.example,sailing-notes.example,"61,000",$305.00
listicle-bay.example,listicle-bay.example,"130,000",$260.00
coast-weather.example,coast-weather.example/story/1,"38,000",$152.00
coast-weather.example,coast-weather.example/storm-special,"12,000",$48.00
deck-gossip.example,deck-gossip.example/story/1,"60,000",$180.00
tide-tables.example,tide-tables.example/story/4,"41,000",$123.00
walled-garden.example,walled-garden.example/news,"22,000",$110.00
members-only.example,members-only.example/story/1,"9,000",$45.00
lost-at-sea.example,lost-at-sea.example,"11,000",$22.00
Mobile App: Knot Puzzle (Google Play),mobileapp::2-example.knots,"95,000",$190.00
anonymous.google,anonymous.google,"30,000",$60.00
Total: Placements, --,"1,498,000","$4,565.00"
`
