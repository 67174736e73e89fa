package layers

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/siterank/siterank/internal/dev/testenv"
)

const exportedSite = "https://site.example"

// exports all say the same: the home page links to /a in its content, to /login as nofollow in its
// footer, and to another site. It loads a logo. /a links back, and to /gone, which answers 404.
var exports = []struct {
	tool, text             string
	hasStatus, hasPosition bool
}{
	{"screaming-frog", `Type,Source,Destination,Ancrage,Code de statut,Statut,Suivre,Position du lien
Hyperlien,@/,@/a,Story,200,OK,VRAI,Contenu
Hyperlien,@/,@/login,In,200,OK,FAUX,Pied de page
Hyperlien,@/,https://other.example/,Out,200,OK,VRAI,Contenu
Image,@/,@/logo,,200,OK,VRAI,En-tête
Hyperlien,@/a,@/,Home,200,OK,VRAI,Navigation
Hyperlien,@/a,,Lost,0,,,
Hyperlien,@/a,@/gone,Old,404,Introuvable,VRAI,Contenu`, true, true},
	{"screaming-frog", `Typ;Quelle;Ziel;Größe (Bytes);Alt-Text;Anker;Status-Code;Status;Folgen;Ziel;Rel;Link-Position
Hyperlink;@/;@/a;100;;Story;200;OK;WAHR;_blank;;Inhalt
Hyperlink;@/;@/login;100;;In;200;OK;FALSCH;;nofollow;Fußzeile
Bild;@/;@/logo;100;Logo;;200;OK;WAHR;;;Kopfzeile
Hyperlink;@/a;@/;100;;Home;200;OK;WAHR;;;Navigation
Hyperlink;@/a;@/gone;100;;Old;404;Nicht gefunden;WAHR;;;Inhalt`, true, true},
	// Nothing of this language is known, only the order of the columns.
	{"screaming-frog", `Tyyppi,Lähde,Kohde,Koko,Kuvaus,Ankkuri,Tilakoodi,Tila,Seuraa
Linkki,@/,@/a,100,,Story,200,OK,true
Linkki,@/,@/login,100,,In,200,OK,false
Kuva,@/,@/logo,100,Logo,,200,OK,true
Linkki,@/a,@/,100,,Home,200,OK,true
Linkki,@/a,@/gone,100,,Old,404,Ei,true`, true, false},
	{"sitebulb", `Target URL,Target Status Code,Referring URL,Anchor Text,Link Type,Location,Nofollow
@/a,200,@/,Story,Text,Content,No
@/login,200,@/,In,Text,Footer,Yes
@/,200,@/a,Home,Text,Navigation,No
@/gone,404,@/a,Old,Text,Content,No`, true, true},
	{"ahrefs", `Link type,Is nofollow,Source URL,Source HTTP status code,Target URL,Target HTTP status code,Target no-crawl reason,Anchor
Href link,false,@/,200,@/a,200,,Story
Href link,true,@/,200,@/login,200,,In
Href link,false,@/,200,https://other.example/,,Out of scope,Out
Image,false,@/,200,@/logo,200,,
Href link,false,@/a,200,@/,200,,Home
Href link,false,@/a,200,@/gone,404,,Old`, true, false},
	{"ahrefs", `Referring page title,Referring page URL,Referring page HTTP code,Target URL,Anchor,Type,Content,Nofollow,UGC,Lost status
Home,@/,200,@/a,Story,image,true,false,false,
Home,@/,200,@/login,In,text,false,false,true,
Home,@/,200,@/before,Once,text,false,false,false,removed
"A, b",@/a,200,@/,Home,text,false,false,false,
#1 page,@/a,200,@/gone,Old,text,true,false,false,`, false, true},
	{"semrush", `Page ascore,Source title,Source url,Target url,Anchor,External links,Nofollow,Sponsored,Text,Lost link
9,Home,@/,@/a,Story,1,false,false,true,false
9,Home,@/,@/login,In,1,false,true,true,false
9,A,@/a,@/,Home,0,false,false,true,false
9,A,@/a,@/gone,Old,0,false,false,true,false`, false, false},
	{"link-export", `from,to,anchor,nofollow
@/,@/a,Story,0.0
@/,@/login,In,1.0
@/a,@/,Home,f
@/a,@/gone,Old,`, false, false},
	{"advertools", `,url,link,text,nofollow,internal
0,@/,@/a,Story,False,True
0,@/,@/login,In,True,True
0,@/,https://other.example/,Out,False,False
1,@/a,@/,Home,False,True
1,@/a,@/gone,Old,False,True
2,@/gone,,,,`, false, false},
	{"advertools", `url,title,status,links_url,links_text,links_nofollow,nav_links_url
@/,Home,200,@/a@@@/login@@https://other.example/,Story@@In@@Out,False@@True@@False,@/login
@/a,A,200,@/@@@/gone,Home@@Old,False@@False,@/
@/gone,,404,,,,`, true, true},
}

func asWorkbook(t *testing.T, text string) string {
	t.Helper()
	book := excelize.NewFile()
	testenv.Check(t, book.SetSheetRow("Sheet1", "A1", &[]string{"About this export", "none"}))
	_, err := book.NewSheet("Links")
	testenv.Check(t, err)
	reader := csv.NewReader(strings.NewReader(text))
	if strings.Contains(text, ";") {
		reader.Comma = ';'
	}
	rows, err := reader.ReadAll()
	testenv.Check(t, err)
	for i, row := range rows {
		testenv.Check(t, book.SetSheetRow("Links", fmt.Sprint("B", i+2), &row))
	}
	file, err := book.WriteToBuffer()
	testenv.Check(t, errors.Join(err, book.Close()))
	return file.String()
}

func TestEachToolsExportGoesThroughTheLinkModel(t *testing.T) {
	for _, c := range exports {
		clean := strings.ReplaceAll(c.text, "@/", exportedSite+"/")
		for _, text := range []string{clean, asWorkbook(t, clean)} {
			g, err := Read(strings.NewReader(text), ReadOptions{})
			if err != nil || g.Input.Site == nil {
				t.Errorf("%.60s: error %v, graph %+v", c.text, err, g)
				continue
			}
			in, links := g.Input, strings.ReplaceAll(describe(g), exportedSite, "")
			home := in.Site.Pages[slices.Index(g.Names, exportedSite+"/")]
			if links != "//2>/a /a/2>/,/gone /gone/0>" || in.Format != c.tool || home.Links[0].Anchor != "Story" {
				t.Errorf("%.60s gave %s as %s, and the links %+v", c.text, links, in.Format, home.Links)
			}
			if c.hasStatus != (in.Statuses[exportedSite+"/gone"] == 404) || c.hasPosition != (home.Links[0].ContentPlace > 0) || home.Links[1].ContentPlace > 0 {
				t.Errorf("%.60s gave the statuses %v, and the links %+v", c.text, in.Statuses, home.Links)
			}
		}
	}
}

func TestBacklinksKeepAllTheirHosts(t *testing.T) {
	got, notes := read(t, `Referring page URL,Target URL,Nofollow
https://b.example/1,https://a.example/,false
https://b.example/2,https://a.example/,false
https://c.example/,https://a.example/x,true`, "")
	want := "a.example//0> b.example/1/1>a.example/ b.example/2/1>a.example/ c.example//1>"
	if got = strings.ReplaceAll(got, "https://", ""); got != want || !strings.Contains(notes, "all hosts") {
		t.Errorf("graph %s, notes %q", got, notes)
	}
}

func TestATableOfURLsThatSaysNoMoreIsTakenAsItIs(t *testing.T) {
	got, _ := read(t, "source,target,anchor\nhttp://a.example,http://a.example,x\nhttp://a.example,http://b.example,y", "")
	if got = strings.ReplaceAll(got, "http://", ""); got != "a.example/2>a.example,b.example b.example/0>" {
		t.Error(got)
	}
}
