package linkexport

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The names of columns, without their spaces and marks. Of several that a file has, the earliest here counts.
const (
	kindNames   = "type linktype typ tipo тип タイプ 种类 类型"
	anchorNames = "anchor anchortext linkanchor linktext text ancrage ancre textedancrage anker ankertext ancla textodeanclaje " +
		"ancora testodiancoraggio âncora ankertekst анкор アンカー アンカーテキスト"
	codeNames = "targethttpstatuscode targetstatuscode targeturlstatuscode targethttpstatus targetpagehttpcode targethttpcode statuscode " +
		"httpstatuscode httpstatus httpcode responsecode codedestatut codedétat codehttp códigodeestado códigoderespuesta codicedistato " +
		"códigodestatus кодстатуса кодответа ステータスコード"
	sourceCodeNames = "sourcehttpstatuscode sourcestatuscode referringpagehttpcode referringurlstatuscode"
	statusNames     = "status targetnocrawlreason targetstatus targetcrawlstatus crawlstatus statut état estado stato статус ステータス"
	followNames     = "follow isfollow dofollow isdofollow followed isfollowed linkfollow suivre folgen seguir segui volgen フォロー"
	nofollowNames   = "nofollow isnofollow linknofollow linknofollowed relnofollow ugc isugc sponsored issponsored"
	positionNames   = "linkposition linklocation location position positiondulien linkpositie posicióndelenlace posicióndeenlace " +
		"posizionedellink posizionelink posiçãodolink положениессылки リンクの位置"
)

// A spreadsheet saves true and false in its own language, and pandas as 1.0 and 0.0, which lose their points here.
var (
	saysTrue  = strings.Fields("true t 1 10 yes y follow dofollow wahr ja vrai oui verdadero sí si vero verdadeiro sim waar prawda истина")
	saysFalse = strings.Fields("false f 0 00 no n nofollow falsch nein faux non falso não onwaar nee fałsz ложь")

	saysContent = strings.Fields("content maincontent main body article contenu inhalt contenido contenuto conteúdo inhoud treść контент " +
		"содержимое コンテンツ 内容")
)

func isTruth(cell string) bool {
	return slices.Contains(saysTrue, key(cell)) || slices.Contains(saysFalse, key(cell))
}

// meaning is what a row's type says that it is.
type meaning int

const (
	unknown meaning = iota
	hyperlink
	redirect
	canonical
	// resource is a file that a page loads, and other is anything else that a reader cannot click.
	resource
	other
)

var meanings = []struct {
	meaning
	pattern *regexp.Regexp
}{
	{hyperlink, regexp.MustCompile(`^(h[yi]per|a?href|collegamento|гипер|ハイパー|超链接|超連結|하이퍼|köprü|text$|anchor|(do|no)?follow)`)},
	{other, regexp.MustCompile(`hreflang|refresh|(javascript|js|hsts|meta).*(redir|leitung)|(redir|leitung).*(javascript|hsts)|frame|^form|^rss|alternate|^amp|^rel|sitemap`)},
	{redirect, regexp.MustCompile(`redire|weiterleitung|umleitung|reindirizz|omleiding|przekierow|редирект|перенаправ|リダイレクト|重定向`)},
	{canonical, regexp.MustCompile(`[ck]an[oóô]ni|канонич`)},
	{resource, regexp.MustCompile(`^(ima|immag|img|bild|afbeeld|obraz|изображ|画像|图|css|style|javascript|js$|script|font|swf|flash|video|audio)`)},
}

func meaningOf(kind string) meaning {
	for _, m := range meanings {
		if m.pattern.MatchString(kind) {
			return m.meaning
		}
	}
	return unknown
}

// statusCode reads "404", "404 Not Found", and the "404,0" of a spreadsheet.
var statusCode = regexp.MustCompile(`^(0|[1-9]\d\d)($|[ .,])`)

func isStatusCode(cell string) bool { return statusCode.MatchString(cell) }

func codeOf(cell string) (code int, found bool) {
	parts := statusCode.FindStringSubmatch(cell)
	if parts == nil {
		return 0, false
	}
	code, _ = strconv.Atoi(parts[1]) // It has only digits.
	return code, true
}
