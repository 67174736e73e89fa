package testsite

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
)

// These sites run real software, from a folder that .ci/npm has filled. In each, page
// n links to pages 2n and 2n+1, to the page after it, and to the start page.

// AppLinks returns the numbers of the pages that page n of an app links to. The start page is 0.
func AppLinks(n, pages int) []int {
	links := []int{max(1, 2*n), 2*n + 1, n + 1}
	return slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(links, func(to int) bool { return to >= pages || to == n }))))
}

var appText = strings.Repeat("The tide came in over the flats, and the boats lifted one after another. ", 12)

func appMux(npm string) *http.ServeMux {
	mux := http.NewServeMux()
	mux.Handle("/npm/", http.StripPrefix("/npm/", http.FileServer(http.Dir(npm))))
	mux.HandleFunc("/robots.txt", http.NotFound)
	mux.HandleFunc("/sitemap.xml", http.NotFound)
	return mux
}

// Docsify is a documentation site whose pages are hash routes: /#/page-1 and so on.
func Docsify(npm string, pages int) http.Handler {
	mux := appMux(npm)
	mux.Handle("/{$}", HTML(`<!doctype html><meta charset=utf-8><title>Docs</title>
<link rel=stylesheet href=/npm/docsify/dist/themes/core.min.css><div id=app></div>
<script>window.$docsify = {name: 'Docs', loadSidebar: true, subMaxLevel: 2}</script>
<script src=/npm/docsify/dist/docsify.min.js></script>`))
	mux.Handle("/_sidebar.md", File("text/markdown", "- [Home](/)\n- [First](page-1.md)\n"))
	for n := range pages {
		var text strings.Builder
		fmt.Fprintf(&text, "# Page %d\n\n%s\n\n## More\n\n%[2]s\n\n", n, appText)
		for _, to := range AppLinks(n, pages) {
			fmt.Fprintf(&text, "- [Page %d](page-%[1]d.md)\n", to)
		}
		path := fmt.Sprintf("/page-%d.md", n)
		if n == 0 {
			path = "/README.md"
		}
		mux.Handle(path, File("text/markdown", text.String()))
	}
	return mux
}

// Vue is an app with vue-router, whose pages are paths: /story/1 and so on. It gets their text from an API.
func Vue(npm string, pages int) http.Handler {
	mux := appMux(npm)
	mux.Handle("/", HTML(`<!doctype html><meta charset=utf-8><title>App</title><div id=app></div>
<script src=/npm/vue/dist/vue.global.prod.js></script><script src=/npm/vue-router/dist/vue-router.global.prod.js></script>
<script src=/app.js></script>`))
	mux.Handle("/app.js", File("text/javascript", `
const Story = {
  data: () => ({story: null}),
  async created() {
    this.story = await (await fetch('/api/story/' + (this.$route.params.n ?? 0))).json();
    document.title = this.story.title;
  },
  template: '<main v-if="story"><h1>{{story.title}}</h1><p>{{story.text}}</p>' +
    '<router-link v-for="n in story.links" :to="\'/story/\' + n">Story {{n}}</router-link></main>',
};
const routes = [{path: '/', component: Story}, {path: '/story/:n', component: Story}, {path: '/:rest(.*)', component: {template: '<h1>Page not found</h1>'}}];
const router = VueRouter.createRouter({history: VueRouter.createWebHistory(), routes});
Vue.createApp({template: '<nav><router-link to="/">Home</router-link></nav><router-view/>'}).use(router).mount('#app');`))
	for n := range pages {
		links, _ := json.Marshal(AppLinks(n, pages)) // Numbers always encode.
		story := fmt.Sprintf(`{"title": "Story %d", "text": %q, "links": %s}`, n, appText, links)
		mux.Handle(fmt.Sprint("/api/story/", n), File("application/json", story))
	}
	return mux
}

// PrebidPage holds an auction among three bidders for two slots, and again every 20 seconds. Serve [PrebidScript] as /prebid.js.
// Its accounts are put together as it runs, so that no marker can find them in the markup.
var PrebidPage = `<!doctype html><meta name=viewport content="width=device-width"><body style="margin:0">
<script async src="https://ads.example/tag/js/gpt.js"></script><script async src=/prebid.js></script>
<main><div id=top></div><div style="height:3000px">` + appText + `</div><div id=low></div><p>The end.</main>
<script>
window.googletag = {cmd: []};
window.pbjs = {que: []};
const ids = ['top', 'low'], bid = (bidder, params) => ({bidder, params});
googletag.cmd.push(() => {
  ids.forEach(id => googletag.defineSlot('/7700/' + id, [[300, 250], [300, 600]], id).addService(googletag.pubads()));
  googletag.pubads().disableInitialLoad();
  googletag.enableServices();
  ids.forEach(id => googletag.display(id));
});
pbjs.que.push(() => {
  const bids = [bid('rubicon', {accountId: 1000 + 1, siteId: 2, zoneId: 3}), bid('pubmatic', {publisherId: String(156000 + 1)}), bid('ix', {siteId: '4'})];
  pbjs.setConfig({ortb2: {source: {ext: {schain: {ver: '1.0', complete: 1, nodes: [{asi: 'exchange' + '.example', sid: '77', hp: 1}]}}}}});
  const adUnits = ids.map(code => ({code, mediaTypes: {banner: {sizes: [[300, 250]]}}, bids}));
  const auction = () => pbjs.requestBids({adUnits, timeout: 700, bidsBackHandler: () => googletag.cmd.push(() => {
    pbjs.setTargetingForGPTAsync();
    googletag.pubads().refresh();
  })});
  auction();
  setInterval(auction, 20000);
});
</script>`

// PrebidScript serves Prebid's build with all its bidders.
func PrebidScript(npm string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		http.ServeFile(w, r, filepath.Join(npm, "prebid.js/dist/not-for-prod/prebid.js"))
	}
}
