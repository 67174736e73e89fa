package ads

import (
	"regexp"
	"strings"

	"github.com/siterank/siterank/internal/web/htmlscan"
)

// unseen gathers the signs that a page has more to offer than the words of its
// served HTML: text that a script brings, or a film. Such a page is never called thin.
type unseen struct {
	isShown   bool
	hasScript bool
	// inMount is set just after the start tag of an element that an app would fill, and hasEmptyMount if that had nothing in it.
	inMount, hasEmptyMount bool
	// scripts are looked at only if the page has few words.
	scripts []string
}

var (
	mountIDs = setOf("root app __next __nuxt ___gatsby svelte react-root app-root main content main-content article article-body story post")
	player   = regexp.MustCompile(`youtube(-nocookie)?\.com/embed|player\.vimeo\.com|dailymotion\.com/(embed|player)|w\.soundcloud\.com`)
	// appState names the variables in which frameworks and publishing systems hand a page its content.
	appState = regexp.MustCompile(`__NEXT_DATA__|self\.__next_f|__NUXT__|__(INITIAL|PRELOADED|APOLLO)_(STATE|DATA)__|__remixContext|` +
		`Fusion\.globalContent|"isAccessibleForFree"\s*:\s*"?(?i:false)`)
	// writesFetched is a script that puts what it loads into the page.
	writesFetched = regexp.MustCompile(`(?s)(fetch\(|XMLHttpRequest|\$\.(get|ajax)).{0,400}(innerHTML|textContent|insertAdjacentHTML|\.html\()`)
	// prose is a run of ten words, or of twenty characters outside ASCII, as code hardly has.
	prose = regexp.MustCompile(`(?:[\pL'’]+[,.]? ){10,}|(?:[^\x00-\x7f]|\\u[\da-fA-F]{4}){20,}`)
)

func (u *unseen) element(t *htmlscan.Token, id string) {
	u.inMount = t.Name == "main" || t.Name == "article" || t.Name == "app-root" || t.Name == "div" && id != "" && mountIDs[id]
	switch t.Name {
	case "script":
		u.hasScript = true
		u.isShown = u.isShown || id == "__NEXT_DATA__" || id == "__NUXT_DATA__"
	case "video", "audio", "canvas", "ng-view", "router-view":
		u.isShown = true
	case "body": // WordPress gives each picture a page of its own.
		u.isShown = u.isShown || htmlscan.HasWord(t.Get("class"), "attachment")
	case "iframe":
		u.isShown = u.isShown || player.MatchString(t.Get("src"))
	}
}

func (u *unseen) endTag() {
	u.hasEmptyMount = u.hasEmptyMount || u.inMount
	u.inMount = false
}

// text allows a mount a word such as "Loading…".
func (u *unseen) text(text string) {
	u.inMount = u.inMount && (strings.TrimSpace(text) == "" || strings.Contains(strings.ToLower(text), "loading") && len(text) < 40)
}

func (u *unseen) isLikely() bool {
	const enoughProse = 100 // words
	if u.isShown || u.hasScript && u.hasEmptyMount {
		return true
	}
	var count wordCount
	for _, script := range u.scripts {
		if appState.MatchString(script) || writesFetched.MatchString(script) {
			return true
		}
		for _, passage := range prose.FindAllString(script, enoughProse) {
			count += countWords(passage) + wordCount(strings.Count(passage, `\u`)*wholeWord/4)
		}
	}
	return count.words() >= enoughProse
}
