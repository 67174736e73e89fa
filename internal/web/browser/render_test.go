package browser

import (
	"bytes"
	"fmt"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

func TestLateLinksAreFound(t *testing.T) {
	slowly := func(w http.ResponseWriter, _ *http.Request) {
		time.Sleep(200 * time.Millisecond)
		fmt.Fprint(w, "/slow")
	}
	site := Serve(t, Routes{
		"/": HTML(addLink + `<noscript><a href=/unused>a</a></noscript><template><a href=/unused>a</a></template>
<div id=host></div><div style="height:9000px"></div><div id=end>end</div><script>
link('/at-once');
alert('hello'); confirm('sure?');
addEventListener('load', () => link('/load'));
setTimeout(() => link('/timer'), 3000);
setTimeout(() => link('/too-late'), 60000);
requestAnimationFrame(() => requestAnimationFrame(() => link('/frame')));
requestIdleCallback(() => link('/idle'), {timeout: 1000});
setTimeout(async () => link(await (await fetch('/data')).text()), 1000);
import('/module.js').then(module => link(module.default));
new IntersectionObserver(([entry]) => entry.isIntersecting && link('/in-view')).observe(end);
const inner = host.attachShadow({mode: 'open'}).appendChild(document.createElement('div'));
link('/shadow', inner.attachShadow({mode: 'open'}));
setInterval(() => fetch('/poll'), 1000);
fetch('/packed', {method: 'POST', body: new Uint8Array([0x1f, 0x8b, 0xff, 0xed, 0xa0, 0x80])});
</script>`),
		"/data":      slowly,
		"/module.js": File("text/javascript", `export default '/module'`),
	})
	r := newRig(t)
	want := []string{"/at-once", "/frame", "/idle", "/in-view", "/load", "/module", "/shadow", "/slow", "/timer"}
	for range 3 { // The tab is used again.
		if got := r.links(site.URL + "/"); !slices.Equal(got, want) {
			t.Fatalf("got %q", got)
		}
	}
	if site.Count("/module.js") != 1 {
		t.Errorf("the script was requested %d times", site.Count("/module.js"))
	}
}

func TestEachPageIsAFirstVisit(t *testing.T) {
	site := Serve(t, Routes{"/": WithHeader("Set-Cookie", "served=1", HTML(addLink+`<script>
link(location.hash + [localStorage.seen, sessionStorage.seen, window.name, document.cookie].join());
localStorage.seen = sessionStorage.seen = window.name = 'yes';
document.cookie = 'seen=yes';
addEventListener('pagehide', () => fetch('/bye', {keepalive: true}));
</script>`))})
	r := newRig(t, func(o *Options) { o.UserCookies = func(string) []string { return []string{"consent=given"} } })
	for _, route := range []string{"#/a", "#/b", "", "#!/c"} {
		if got := r.links(site.URL + "/" + route); !slices.Equal(got, []string{route + ",,,consent=given; served=1"}) {
			t.Errorf("%q shows %q", route, got)
		}
	}
	if site.Count("/bye") > 0 {
		t.Error("a page reported its end")
	}
}

func TestOnlyAnAllowedHostIsReached(t *testing.T) {
	var cookie, token atomic.Value
	api := Serve(t, Routes{"/data": func(w http.ResponseWriter, r *http.Request) {
		cookie.Store(r.Header.Get("Cookie"))
		token.Store(r.Method + " " + r.Header.Get("X-Token"))
		w.Header().Set("Access-Control-Allow-Origin", r.Header.Get("Origin"))
		w.Header().Set("Access-Control-Allow-Credentials", "true")
		fmt.Fprint(w, "/from-api")
	}})
	site := Serve(t, Routes{"/": HTML(addLink + `<script>
fetch('` + api.URL + `/data', {credentials: 'include', headers: {'X-Token': 'of the page'}}).then(r => r.text()).then(link);
fetch('` + api.URL + `/ads/next')</script>`)})
	r := newRig(t)
	if got := r.links(site.URL + "/"); len(got) > 0 || len(api.Requested()) > 0 {
		t.Errorf("got %q by requesting %q", got, api.Requested())
	}
	if got := r.Refused(); len(got) != 1 || got[0].Host != weburl.Host(api.URL) || got[0].Count != 2 {
		t.Errorf("refused %v", got)
	}
	r = newRig(t, func(o *Options) {
		o.Allow = []string{weburl.Host(api.URL)}
		o.UserCookies = func(string) []string { return []string{"session=secret"} }
	})
	if got := r.links(site.URL + "/"); !slices.Equal(got, []string{"/from-api"}) || len(api.Requested()) != 1 {
		t.Errorf("got %q by requesting %q", got, api.Requested())
	}
	if cookie.Load() != "" || token.Load() != "GET of the page" {
		t.Errorf("the other host got the cookie %q and %q", cookie.Load(), token.Load())
	}
}

func TestAScriptsRedirectBecomesALink(t *testing.T) {
	site := Serve(t, Routes{"/": HTML(`<script>location.replace('/en/')</script><a href=/stays>a</a>`)})
	response := newRig(t).get(site.URL + "/")
	if response.Header.Get("Refresh") != "0; url="+site.URL+"/en/" || !bytes.Contains(response.Body, []byte("/stays")) || site.Count("/en/") > 0 {
		t.Errorf("refresh %q, body %s", response.Header.Get("Refresh"), response.Body)
	}
}

func TestAChallengeIsNeverRun(t *testing.T) {
	site := Serve(t, Routes{"/": HTML(`<title>Just a moment...</title><script>window._cf_chl_opt = {}; fetch('/solve')</script>`)})
	if response := newRig(t).get(site.URL + "/"); response.IsRendered || site.Count("/solve") > 0 {
		t.Error("the challenge was run")
	}
}

func TestAPageWhoseDataFailsIsNotWhole(t *testing.T) {
	site := Serve(t, Routes{"/": HTML(`<script>fetch('/data')</script>`), "/data": Status(http.StatusServiceUnavailable)})
	if cut := newRig(t).get(site.URL + "/").Cut; cut == nil || !strings.Contains(cut.Error(), "/data, which did not load: it answered 503") {
		t.Errorf("cut: %v", cut)
	}
}

func TestALongPollIsNotAwaitedButSlowContentIs(t *testing.T) {
	t.Parallel()
	site := Serve(t, Routes{
		"/polls": HTML(addLink + `<a href=/served>a</a><script>fetch('/poll');
setTimeout(async () => link(await (await fetch('/quick')).text()), 2000)</script>`),
		"/poll":  func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"/quick": File("text/plain", "/later"),
		"/blank": HTML(addLink + `<script>fetch('/slow').then(r => r.text()).then(link)</script>`),
		"/slow": func(w http.ResponseWriter, _ *http.Request) {
			time.Sleep(longPoll + time.Second)
			fmt.Fprint(w, "/content")
		},
	})
	r := newRig(t)
	var both sync.WaitGroup
	for path, want := range map[string]string{"/polls": `href="/later"`, "/blank": `href="/content"`} {
		both.Go(func() {
			response, err := r.Fetch(t.Context(), fetch.Request{URL: site.URL + path, MaxBody: 1 << 20})
			if err != nil || response.Cut != nil || !bytes.Contains(response.Body, []byte(want)) {
				t.Errorf("%s lacks %s (%v)", path, want, err)
			}
		})
	}
	both.Wait()
	r.Close()
	if !slices.ContainsFunc(r.warnings, func(text string) bool { return strings.Contains(text, "/poll, which looks like a long poll") }) {
		t.Errorf("warnings: %q", r.warnings)
	}
}

func TestAFaultCostsOnePage(t *testing.T) {
	t.Parallel()
	var r *rig
	var kills atomic.Int32
	site := Serve(t, Routes{
		"/good":    HTML(addLink + `<script>link('/found')</script>`),
		"/endless": HTML(`<a href=/served>a</a><script>for (;;);</script>`),
		"/hungry":  HTML(`<a href=/served>a</a><script>for (const kept = []; ;) kept.push(new Array(1e7).fill(1.5))</script>`),
		"/killed":  HTML(addLink + `<script>fetch('/kill').then(() => link('/found'))</script>`),
		"/kill": func(http.ResponseWriter, *http.Request) {
			if kills.Add(1) == 1 {
				r.process.stop()
			}
		},
	})
	r = newRig(t)
	impatient := newRig(t, func(o *Options) { o.Timeout = 3 * time.Second })
	for _, fault := range []struct {
		*rig
		path, cause string
	}{{impatient, "/endless", "its scripts did not end within 3s"}, {r, "/hungry", "its tab crashed"}} {
		response := fault.get(site.URL + fault.path)
		if response.IsRendered || fmt.Sprint(response.Cut) != "not rendered, because "+fault.cause || !bytes.Contains(response.Body, []byte("/served")) {
			t.Errorf("%s: rendered %v, cut %v", fault.path, response.IsRendered, response.Cut)
		}
		fault.options.Timeout = time.Minute
		if got := fault.links(site.URL + "/good"); !slices.Equal(got, []string{"/found"}) {
			t.Errorf("after %s: %q", fault.path, got)
		}
	}
	if got := r.links(site.URL + "/killed"); !slices.Equal(got, []string{"/found"}) || kills.Load() != 2 {
		t.Errorf("after the browser's end: %q", got)
	}
}

func TestAMissingBrowserSaysWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Find(""); runtime.GOOS == "linux" && (err == nil || !strings.Contains(err.Error(), "apt install chromium-headless-shell")) {
		t.Errorf("got %v", err)
	}
	if _, err := Find("no-such-browser"); err == nil || !strings.Contains(err.Error(), `"no-such-browser" cannot be run`) {
		t.Errorf("got %v", err)
	}
}
