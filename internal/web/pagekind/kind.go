// Package pagekind says what a page is for, from evidence that any site gives.
// It looks at no URL, because those differ from one publishing system to the next.
package pagekind

import (
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/htmlscan"
)

// The thresholds are in bytes of text. A word takes about six, and a Chinese character three.
const (
	// slightText is too little to be read for its own sake.
	slightText = 150
	// longText is an article, even if many links follow it.
	longText = 2000
	// manyTeasers make a list of a page that calls itself an article.
	manyTeasers = 3
)

var (
	contentTypes = []string{
		"Article", "NewsArticle", "BlogPosting", "TechArticle", "ScholarlyArticle", "ReportageNewsArticle", "OpinionNewsArticle",
		"AnalysisNewsArticle", "LiveBlogPosting", "Report", "Review", "Recipe", "HowTo", "Product", "Event", "JobPosting",
		"DiscussionForumPosting", "QAPage", "VideoObject", "PodcastEpisode",
	}
	listingTypes = []string{"CollectionPage", "SearchResultsPage", "ProfilePage"}
	utilityTypes = []string{"ContactPage", "AboutPage", "CheckoutPage"}

	contentOpenGraph = []string{"article", "product", "book", "recipe", "video", "music"}

	// utilityTitles count only as a whole part of a title, so "Privacy is dead" is a story.
	utilityTitles = regexp.MustCompile(`^(privacy( policy| notice| statement| settings)?|cookies?( policy| settings| notice)?|` +
		`terms( of (use|service|sale)| (and|&) conditions)?|legal( notice)?|disclaimer|imprint|copyright|accessibility( statement)?|` +
		`contact( us)?|about( us| me)?|advertise( with us)?|advertising|log ?in|sign ?(in|up)|register|create (an )?account|my account|` +
		`(lost|reset|forgot) password|(shopping )?(cart|basket)|checkout|search( results)?|` +
		`impressum|datenschutz(erklärung)?|agb|nutzungsbedingungen|kontakt|über uns|anmelden|warenkorb|` +
		`mentions légales|politique de confidentialité|conditions générales.*|à propos|connexion|` +
		`aviso legal|política de (privacidad|privacidade|cookies)|términos y condiciones|contacto|contato|contatti|chi siamo|` +
		`privacybeleid|polityka prywatności|политика конфиденциальности|プライバシーポリシー|利用規約|お問い合わせ|隐私政策)$`)
	titleBreaks = []string{" | ", " – ", " — ", " - ", " · ", " ‹ ", " » ", " :: ", " ["}
)

// Of returns the kind of a page that has been scanned.
func Of(p *page.Page, doc *htmlscan.Document) page.Kind {
	switch {
	case p.Broken() || p.Soft404 || p.Status/100 == 3:
		return page.KindError
	case !p.IsHTML():
		return page.KindFile
	}
	text, declared := doc.Content, doc.Declared
	saysContent := hasAny(declared.Types, contentTypes)
	// Some themes put a login box on every page, so a password counts only where there is little else.
	isLogin := doc.HasPassword && text.Own < 4*slightText && text.Teasers < manyTeasers && (text.Passwords > 0 || text.Own < slightText)
	if isLogin || hasAny(declared.Types, utilityTypes) && !saysContent || hasUtilityTitle(p.Title) && !isStory(declared) {
		return page.KindUtility
	}
	kind := byText(text, declared)
	if p.Noindex && kind == page.KindContent {
		return page.KindUtility
	}
	return kind
}

func byText(text htmlscan.Content, declared htmlscan.Declared) page.Kind {
	elsewhere := text.Linked + text.Teased
	// Plugins call every page an article, and lists declare each story that they show.
	isTeaserList := text.Teasers >= manyTeasers && text.Own < elsewhere/4 && text.Own < longText ||
		text.Teasers > 0 && text.Own < slightText && text.Teased > text.Own
	openGraph, _, _ := strings.Cut(declared.OpenGraph, ".")
	saysContent := hasAny(declared.Types, contentTypes) || slices.Contains(contentOpenGraph, openGraph)
	switch {
	case hasAny(declared.Types, listingTypes) && (!hasAny(declared.Types, contentTypes) || text.Own < longText):
		return page.KindListing
	case slices.Contains(declared.Types, "Recipe") && !slices.Contains(declared.Types, "ItemList"):
		return page.KindContent
	case isTeaserList:
		return page.KindListing
	case saysContent && (text.Own >= slightText || text.Links < 20):
		return page.KindContent
	case text.Own >= slightText && text.Own >= elsewhere, text.Own >= longText && text.Own >= elsewhere/3:
		return page.KindContent
	case text.Links > 0 && (text.Own < elsewhere || text.Links >= manyTeasers):
		return page.KindListing
	}
	return page.KindUtility
}

// isStory reports a declaration that a site's own pages, such as its terms, do not get.
func isStory(declared htmlscan.Declared) bool {
	return hasAny(declared.Types, []string{"NewsArticle", "BlogPosting", "Recipe", "Product"})
}

func hasAny(types, wanted []string) bool {
	return slices.ContainsFunc(types, func(name string) bool { return slices.Contains(wanted, name) })
}

// hasUtilityTitle looks at what stands before and after the site's name.
func hasUtilityTitle(title string) bool {
	const longest = 60
	first, last := title, title
	for _, mark := range titleBreaks {
		first, _, _ = strings.Cut(first, mark)
		if at := strings.LastIndex(last, mark); at >= 0 {
			last = last[at+len(mark):]
		}
	}
	matches := func(part string) bool {
		return len(part) <= longest && utilityTitles.MatchString(strings.ToLower(part))
	}
	return matches(first) || last != first && len(first) <= longest/2 && matches(last)
}
