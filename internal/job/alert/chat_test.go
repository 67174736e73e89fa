package alert

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/config"
)

const hostile = "<!channel> @everyone <at>all</at> [click](https://evil.example) **bold** `code` {{DATE(x)}} \x00\x1b[2J\n# big"

// posted returns the body that a webhook gets.
func posted(t *testing.T, format string, m *Message) []byte {
	t.Helper()
	var body []byte
	server := Serve(t, Routes{"/": func(_ http.ResponseWriter, r *http.Request) { body, _ = io.ReadAll(r.Body) }})
	_, err := Post(t.Context(), config.Alerts{Webhook: server.URL, Format: format}, m)
	testenv.Check(t, err)
	return body
}

func TestEachFormatNamesThePageAndTheChangeAndKeepsTextAsText(t *testing.T) {
	m := message("news", 7, []Alert{{"rank-drop", "https://news.example/a_b", "its rank fell by 30%"}, {"finding", "https://news.example/>*", hostile}})
	for format, c := range map[string]struct{ has, lacks []string }{
		"slack":   {[]string{`"type":"plain_text"`, `"text":"siterank: 2 alerts for news, run 7`, "&lt;!channel&gt;"}, []string{`"mrkdwn"}`, "<", "@everyone"}},
		"discord": {[]string{`"allowed_mentions":{"parse":[]}`, "<https://news.example/a_b>", `\\[click\\]`}, []string{"@everyone", "**bold", " `code", "https://evil", `\n# big`}},
		"teams":   {[]string{`"type":"message"`, `"contentType":"application/vnd.microsoft.card.adaptive"`, `"TextRun"`}, []string{`"TextBlock"`, "{{", "<at>"}},
		"json":    {[]string{`"rule":"rank-drop"`}, nil},
	} {
		body := string(posted(t, format, m))
		for _, part := range append(c.has, "https://news.example/a_b", "its rank fell by 30%") {
			if !strings.Contains(body, part) {
				t.Errorf("%s lacks %s: %s", format, part, body)
			}
		}
		for _, part := range append(c.lacks, `\u0000`, `\u001b`) {
			if strings.Contains(body, part) {
				t.Errorf("%s has %s: %s", format, part, body)
			}
		}
	}
}

func TestAChatMessageKeepsWithinItsServicesLimits(t *testing.T) {
	for _, filler := range []string{"<", `"`, "*", "🌊", "a"} {
		long := strings.Repeat(filler, 9000)
		m := message(long, 7, slices.Repeat([]Alert{{"finding", long, long}}, 500))
		slack, discord := m.forSlack(), m.forDiscord()
		isTooLong := func(b slackBlock) bool {
			return len(b.Text.Text) > 3000 || b.Type == "header" && len(b.Text.Text) > 150
		}
		if len(slack.Blocks) > 50 || slices.ContainsFunc(slack.Blocks, isTooLong) || !strings.HasPrefix(slack.Blocks[11].Text.Text, "And 490 more") {
			t.Errorf("%s: Slack gets %+v", filler, slack)
		}
		if len(discord.Content) > 2000 || !strings.Contains(discord.Content, "New finding") || !strings.Contains(discord.Content, "And 499 more") {
			t.Errorf("%s: Discord gets %s", filler, discord.Content)
		}
		if size := len(posted(t, "teams", m)); size > 28_000 {
			t.Errorf("%s: Teams gets %d bytes", filler, size)
		}
	}
}

func TestARefusalGivesItsReasonButNotTheWebhook(t *testing.T) {
	server := Serve(t, Routes{
		"/secret?sig=secret": func(w http.ResponseWriter, r *http.Request) {
			http.Error(w, "no_text at "+r.URL.String(), http.StatusBadRequest)
		},
		"/teams": File("text/plain", "Microsoft Teams endpoint returned HTTP error 413"),
	})
	for path, want := range map[string]string{"/secret?sig=secret": "400 Bad Request: no_text", "/teams": "413"} {
		_, err := Post(t.Context(), config.Alerts{Webhook: server.URL + path, Format: "teams"}, Sample(config.Site{Name: "news"}))
		if text := fmt.Sprint(err); !strings.Contains(text, want) || strings.Contains(text, "secret") {
			t.Errorf("error %v", err)
		}
	}
}
