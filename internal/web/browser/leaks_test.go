package browser

import (
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	cdpfetch "github.com/chromedp/cdproto/fetch"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/web/weburl"
)

// waysOut are pieces of a page that reach for a server at ADDRESS. Those that leave the page get one of their own.
var waysOut = []struct {
	name, html string
	leaves     bool
}{
	{name: "script", html: `<script async src="http://ADDRESS/a.js"></script>`},
	{name: "module", html: `<script>import('http://ADDRESS/a.js')</script>`},
	{name: "image", html: `<img src="http://ADDRESS/a.png" width=300 height=250>`},
	{name: "srcset", html: `<img srcset="http://ADDRESS/a.png 1x">`},
	{name: "pixel", html: `<script>new Image().src = 'http://ADDRESS/a.gif'</script>`},
	{name: "background", html: `<div style="height:9px; background:url(http://ADDRESS/a.png)"></div>`},
	{name: "style sheet", html: `<link rel=stylesheet media=print href="http://ADDRESS/a.css">`},
	{name: "font", html: `<style>@font-face {font-family: f; src: url(http://ADDRESS/a.woff)}</style><p style="font-family: f">text`},
	{name: "video", html: `<video autoplay muted src="http://ADDRESS/a.mp4"></video>`},
	{name: "object", html: `<object data="http://ADDRESS/a.html"></object>`},
	{name: "frame", html: `<iframe src="http://ADDRESS/"></iframe>`},
	{name: "sandboxed frame", html: `<iframe sandbox=allow-scripts srcdoc="<script>fetch('http://ADDRESS/')</script>"></iframe>`},
	{name: "form", html: `<iframe name=f></iframe><form id=form method=post target=f action="http://ADDRESS/"></form><script>form.submit()</script>`},
	{name: "fetch", html: `<script>fetch('http://ADDRESS/', {mode: 'no-cors'})</script>`},
	{name: "keepalive", html: `<script>fetch('http://ADDRESS/', {method: 'POST', mode: 'no-cors', keepalive: true})</script>`},
	{name: "XMLHttpRequest", html: `<script>{ const x = new XMLHttpRequest(); x.open('GET', 'http://ADDRESS/'); x.send() }</script>`},
	{name: "beacon", html: `<script>navigator.sendBeacon('http://ADDRESS/', 'seen')</script>`},
	{name: "ping", html: `<a id=pinged href="#here" ping="http://ADDRESS/">a</a><script>pinged.click()</script>`},
	{name: "EventSource", html: `<script>new EventSource('http://ADDRESS/')</script>`},
	{name: "WebSocket", html: `<script>new WebSocket('ws://ADDRESS/')</script>`},
	{name: "WebTransport", html: `<script>new WebTransport('https://ADDRESS/')</script>`},
	{name: "STUN", html: peerConnection(`{urls: 'stun:ADDRESS'}`)},
	{name: "TURN over TCP", html: peerConnection(`{urls: 'turn:ADDRESS?transport=tcp', username: 'a', credential: 'b'}`)},
	{name: "worker", html: `<script>new Worker('/worker.js?ADDRESS')</script>`},
	{name: "shared worker", html: `<script>new SharedWorker(URL.createObjectURL(new Blob(["fetch('http://ADDRESS/')"])))</script>`},
	{name: "service worker", html: `<script>navigator.serviceWorker.register('/worker.js?ADDRESS')</script>`},
	{name: preconnect, html: `<link rel=preconnect href="http://ADDRESS/">`},
	{name: "prefetch", html: `<link rel=prefetch href="http://ADDRESS/a.html">`},
	{name: "preload", html: `<link rel=preload as=script href="http://ADDRESS/a.js">`},
	{name: "speculation rules", html: `<script type=speculationrules>{"prefetch": [{"urls": ["http://ADDRESS/"]}]}</script>`},
	{name: "popup", html: `<script>open('http://ADDRESS/')</script>`, leaves: true},
	{name: "navigation", html: `<script>location = 'http://ADDRESS/'</script>`, leaves: true},
	{name: "refresh", html: `<meta http-equiv=refresh content="0; url=http://ADDRESS/">`, leaves: true},
	{name: "click", html: `<a id=ad href="http://ADDRESS/">a</a><script>ad.click()</script>`, leaves: true},
	{name: "redirect", html: `<script async src="/moved.js?ADDRESS"></script>`},
}

// preconnect is the one way that a headless shell does not have.
const preconnect = "preconnect"

func peerConnection(server string) string {
	return `<script>{
  const peer = new RTCPeerConnection({iceServers: [` + server + `]});
  (window.peers ??= []).push(peer);
  peer.createDataChannel('');
  peer.setLocalDescription();
}</script>`
}

// adServer is a mock on a port of its own, which notes any connection or packet.
type adServer struct {
	address    string
	wasReached atomic.Bool
}

func startAdServer(t *testing.T) *adServer {
	t.Helper()
	var config net.ListenConfig
	stream, err := config.Listen(t.Context(), "tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	packets, err := config.ListenPacket(t.Context(), "udp", stream.Addr().String())
	if err != nil { // The port is free for one protocol only.
		testenv.Check(t, stream.Close())
		return startAdServer(t)
	}
	s := &adServer{address: stream.Addr().String()}
	var listening sync.WaitGroup
	listening.Go(func() {
		for conn, err := stream.Accept(); err == nil; conn, err = stream.Accept() {
			s.wasReached.Store(true)
			_ = conn.Close()
		}
	})
	listening.Go(func() {
		if _, _, err := packets.ReadFrom(make([]byte, 2048)); err == nil {
			s.wasReached.Store(true)
		}
	})
	t.Cleanup(func() {
		testenv.Check(t, errors.Join(stream.Close(), packets.Close()))
		listening.Wait()
	})
	return s
}

// leakySite has every way out, each to an ad server of its own.
type leakySite struct {
	*Server
	pages   []string
	servers map[string]*adServer
}

func serveLeakySite(t *testing.T) *leakySite {
	s := &leakySite{servers: map[string]*adServer{}}
	routes := Routes{"/slow": func(http.ResponseWriter, *http.Request) { time.Sleep(time.Second) }}
	// The slow request keeps the page open in real time.
	shared := `<!doctype html><body><script>setTimeout(() => fetch('/slow'), 100)</script>`
	for i, way := range waysOut {
		server := startAdServer(t)
		s.servers[way.name] = server
		routes["/worker.js?"+server.address] = File("text/javascript", "fetch('http://"+server.address+"/')")
		routes["/moved.js?"+server.address] = Redirect("http://" + server.address + "/a.js")
		html := strings.ReplaceAll(way.html, "ADDRESS", server.address)
		if !way.leaves {
			shared += html
			continue
		}
		path := fmt.Sprint("/", i)
		routes[path], s.pages = HTML("<body>"+html), append(s.pages, path)
	}
	routes["/"], s.pages = HTML(shared), append(s.pages, "/")
	s.Server = Serve(t, routes)
	return s
}

func (s *leakySite) ways(wasReached bool) (names []string) {
	for _, way := range waysOut {
		if s.servers[way.name].wasReached.Load() == wasReached {
			names = append(names, way.name)
		}
	}
	return names
}

// unhindered lifts what would hide a leak to loopback, or keep a page from trying.
var unhindered = flags{
	"disable-features":                  "LocalNetworkAccessChecks,WebRtcHideLocalIpsWithMdns",
	"allow-loopback-in-peer-connection": "",
	"disable-popup-blocking":            "",
	"block-new-web-contents":            leftOut,
}

// openUnguarded opens the site's pages with none of our scripts, and lets through every request that is not for the site itself.
func openUnguarded(t *testing.T, site *leakySite, overrides flags) {
	t.Helper()
	all := maps.Clone(unhindered)
	maps.Copy(all, overrides)
	p, err := launch(t.Context(), findBrowser(t), all)
	testenv.Check(t, err)
	var answering sync.WaitGroup
	t.Cleanup(func() {
		p.stop()
		answering.Wait()
	})
	paused := chromedp.BrowserEvents(p.ctx, cdpfetch.RequestPaused)
	answering.Go(func() {
		for request, err := range paused {
			if err != nil {
				return
			}
			recorder := httptest.NewRecorder()
			site.ServeHTTP(recorder, httptest.NewRequestWithContext(p.ctx, http.MethodGet, weburl.Path(request.Request.URL), nil))
			answer := cdpfetch.FulfillRequestParams{RequestID: request.RequestID, ResponseCode: int64(recorder.Code), Body: recorder.Body.Bytes()}
			for name := range recorder.Header() {
				answer.ResponseHeaders = append(answer.ResponseHeaders, &cdpfetch.HeaderEntry{Name: name, Value: recorder.Header().Get(name)})
			}
			_, _ = chromedp.CallBrowser(p.ctx, cdpfetch.FulfillRequest, answer) // The control shows if one is lost.
		}
	})
	_, err = chromedp.CallBrowser(p.ctx, cdpfetch.Enable, cdpfetch.EnableParams{Patterns: []*cdpfetch.RequestPattern{{URLPattern: site.URL + "/*"}}})
	testenv.Check(t, err)
	for _, path := range site.pages {
		_, err := chromedp.CallBrowser(p.ctx, target.CreateTarget, target.CreateTargetParams{URL: site.URL + path, NewWindow: new(true)})
		testenv.Check(t, err)
	}
}

func TestNoWayOut(t *testing.T) {
	// This browser has the same pages and the same time as the control, and only its command line to stop them.
	walled := serveLeakySite(t)
	openUnguarded(t, walled, nil)

	control := serveLeakySite(t)
	openUnguarded(t, control, flags{
		"host-resolver-rules": "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "disable-quic": leftOut,
		"webrtc-ip-handling-policy": leftOut, "force-webrtc-ip-handling-policy": leftOut,
	})
	silent := func() []string {
		return slices.DeleteFunc(control.ways(false), func(way string) bool { return way == preconnect && strings.Contains(findBrowser(t), "shell") })
	}
	for deadline := time.Now().Add(time.Minute); len(silent()) > 0 && time.Now().Before(deadline); {
		time.Sleep(50 * time.Millisecond)
	}
	if len(silent()) > 0 {
		t.Errorf("with a network these ways did not fire, so they prove nothing: %q", silent())
	}

	guarded := serveLeakySite(t)
	r := newRig(t, func(o *Options) { o.flags = unhindered })
	for _, path := range guarded.pages {
		if response := r.get(guarded.URL + path); !response.IsRendered {
			t.Errorf("%s was not rendered: %v", path, response.Cut)
		}
		r.Measure(t.Context(), guarded.URL+path)
	}
	if leaks := guarded.ways(true); len(leaks) > 0 {
		t.Errorf("leaked: %q", leaks)
	}
	if leaks := walled.ways(true); len(leaks) > 0 || walled.Count("/slow") == 0 {
		t.Errorf("with only the command line to stop them, leaked: %q; the page asked for %q", leaks, walled.Requested())
	}
	for _, way := range []string{"script", "image", "frame", "fetch", "beacon", "redirect"} {
		if !slices.ContainsFunc(r.Refused(), func(entry page.Refused) bool { return entry.Host == guarded.servers[way].address }) {
			t.Errorf("the host of the %s is not listed as refused", way)
		}
	}
}

func TestNoAdIsRequestedFromTheSiteItself(t *testing.T) {
	site := Serve(t, Routes{
		"/": HTML(`<!doctype html><link rel=stylesheet href=/assets/ads.css><script src="/assets/ads.js?ver=6.1"></script><main><p>Text
<img src=/photo.png><img src=/seen.gif width=1 height=1><img src=/unseen.gif hidden>
<div id=div-gpt-ad-1><img src=/one.png><script src=/two.js></script><iframe src=/three></iframe></div>
<div class=ad-slot data-source=/four><script>fetch('/five'); setTimeout(() => fetch('/six?n=' + 1), 900)</script></div>
<a rel=sponsored href=/offer><img src=/seven.png></a>
<div id=plain><img src=/eight.png></div><div id=late></div></main>
<script src=/www/delivery/asyncjs.php></script><script src=/adserver/tag.js></script><script src=/matomo.js></script>
<script src=/tag/js/gpt.js></script>
<script>
googletag.defineSlot('/1/a', [300, 250], 'plain');
fetch('/four');
for (const path of ['/ads/next', '/api/impression?id=1', '/serve?zoneid=4', '/collect?v=2', '/click?to=https://shop.example/']) fetch(path);
new Image().src = '/nine.gif';
late.className = 'ad-unit';
late.append(Object.assign(document.createElement('script'), {src: '/ten.js'}));
const post = body => fetch('/graphql', {method: 'POST', body: JSON.stringify(body)});
post({query: 'mutation { like(id: 1) }'});
post({query: '{ stories { id } }'});
fetch('/api/stories', {method: 'DELETE'});
fetch('/api/stories');
</script>`),
		"*": File("text/plain", ""),
	})
	r := newRig(t)
	r.get(site.URL + "/")
	rendering := []string{"/", "/api/stories", "/assets/ads.css", "/assets/ads.js?ver=6.1", "/graphql"}
	if got := slices.Sorted(slices.Values(site.Requested())); !slices.Equal(got, rendering) {
		t.Errorf("rendering requested %q", got)
	}
	r.Measure(t.Context(), site.URL+"/")
	if got := slices.Compact(slices.Sorted(slices.Values(site.Requested()))); !slices.Equal(got, append(rendering, "/photo.png")) {
		t.Errorf("measuring requested %q", got)
	}
}
