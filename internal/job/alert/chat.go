package alert

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/text/tabular"
)

// The chat services get crawled text only in places, or with escapes, where it can neither
// mention anyone nor become a link or other markup. Each has its limits on length.

// mostInChat is how many alerts a chat message lists.
const mostInChat = 10

// invisible breaks up a word that a service would act on.
const invisible = "\u200b"

func asItIs(text string) string { return text }

// fitted makes text one line, escapes each character, and cuts it off where it would pass a length in bytes.
func fitted(text string, escape func(string) string, limit int) string {
	const ellipsis = "…"
	var out strings.Builder
	for _, r := range tabular.Plain(text) {
		escaped := escape(string(r))
		if out.Len()+len(escaped) > limit-len(ellipsis) {
			return out.String() + ellipsis
		}
		out.WriteString(escaped)
	}
	return out.String()
}

var ruleTitles = map[string]string{
	"finding": "New finding", "rank-drop": "Rank drop", "campaign-gone": "Ad gone", "advice": "Worse advice", "failed": "Failure", "test": "Test",
}

func (m *Message) headline() string {
	alerts := english.Plural(m.Count, "alert", "")
	switch {
	case m.Campaign != 0:
		return fmt.Sprintf("siterank: %s for %s, campaign %d", alerts, m.Site, m.Campaign)
	case m.Run != 0:
		return fmt.Sprintf("siterank: %s for %s, run %d", alerts, m.Site, m.Run)
	}
	return fmt.Sprintf("siterank: %s for %s", alerts, m.Site)
}

// rest says where to find the alerts that are not shown, or is empty.
func (m *Message) rest(shown int) string {
	switch {
	case shown == m.Count:
		return ""
	case m.Campaign != 0:
		return fmt.Sprintf("And %d more: see siterank campaign %d", m.Count-shown, m.Campaign)
	}
	return fmt.Sprintf("And %d more: see siterank report %d", m.Count-shown, m.Run)
}

func (a Alert) change() string { return ruleTitles[a.Rule] + ": " + a.Detail }

type slackMessage struct {
	// Text is for notifications.
	Text        string       `json:"text"`
	Blocks      []slackBlock `json:"blocks"`
	Markdown    bool         `json:"mrkdwn"`
	UnfurlLinks bool         `json:"unfurl_links"`
	UnfurlMedia bool         `json:"unfurl_media"`
}

type slackBlock struct {
	Type string    `json:"type"`
	Text slackText `json:"text"`
}

type slackText struct {
	Type  string `json:"type"`
	Text  string `json:"text"`
	Emoji bool   `json:"emoji"`
}

var slackEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "@", "@"+invisible)

func (m *Message) forSlack() slackMessage {
	const longestHeader, longestLine = 150, 1400 // A section holds 3,000 characters.
	line := func(text string) string { return fitted(text, slackEscaper.Replace, longestLine) }
	block := func(kind, text string) slackBlock { return slackBlock{kind, slackText{Type: "plain_text", Text: text}} }
	first := m.Alerts[0]
	out := slackMessage{
		Text:   strings.TrimSpace(line(m.headline()+". "+first.change()) + " " + line(first.URL)),
		Blocks: []slackBlock{block("header", fitted(m.headline(), slackEscaper.Replace, longestHeader))},
	}
	shown := top.First(m.Alerts, mostInChat)
	for _, a := range shown {
		out.Blocks = append(out.Blocks, block("section", strings.TrimSpace(line(a.URL)+"\n"+line(a.change()))))
	}
	if rest := m.rest(len(shown)); rest != "" {
		out.Blocks = append(out.Blocks, block("section", rest))
	}
	return out
}

type discordMessage struct {
	Content         string `json:"content"`
	AllowedMentions struct {
		Parse []string `json:"parse"`
	} `json:"allowed_mentions"`
	Flags int `json:"flags"`
}

func escapeForDiscord(character string) string {
	switch {
	case character == "@":
		return "@" + invisible
	case strings.ContainsAny(character, "\\*_~`|<>[]#"):
		return `\` + character
	}
	return character
}

// plainURL can stand between angle brackets, which make it a link without a preview.
var plainURL = regexp.MustCompile(`^https?://[\w./:%?&=+,;~#!-]{1,300}$`)

func (m *Message) forDiscord() (out discordMessage) {
	const longest, roomForRest, longestLine, suppressEmbeds = 2000, 80, 500, 1 << 2
	line := func(text string) string { return fitted(text, escapeForDiscord, longestLine) }
	out.AllowedMentions.Parse, out.Flags = []string{}, suppressEmbeds
	out.Content = "**" + line(m.headline()) + "**"
	shown := 0
	for _, a := range top.First(m.Alerts, mostInChat) {
		page := line(a.URL)
		if plainURL.MatchString(a.URL) {
			page = "<" + a.URL + ">"
		}
		// Discord makes a link of any URL, and one in the detail may be an ad's.
		entry := "\n\n" + strings.TrimSpace(page+"\n"+line(strings.ReplaceAll(a.change(), "://", ":"+invisible+"//")))
		if len(out.Content)+len(entry) > longest-roomForRest {
			break
		}
		out.Content += entry
		shown++
	}
	out.Content = strings.TrimSpace(out.Content + "\n\n" + m.rest(shown))
	return out
}

type teamsMessage struct {
	Type        string            `json:"type"`
	Attachments []teamsAttachment `json:"attachments"`
}

type teamsAttachment struct {
	ContentType string    `json:"contentType"`
	ContentURL  *string   `json:"contentUrl"`
	Content     teamsCard `json:"content"`
}

type teamsCard struct {
	Schema  string           `json:"$schema"`
	Type    string           `json:"type"`
	Version string           `json:"version"`
	Body    []teamsParagraph `json:"body"`
}

// teamsParagraph is a RichTextBlock, as a TextBlock would read its text as Markdown.
type teamsParagraph struct {
	Type    string     `json:"type"`
	Spacing string     `json:"spacing"`
	Inlines []teamsRun `json:"inlines"`
}

type teamsRun struct {
	Type   string `json:"type"`
	Text   string `json:"text"`
	Weight string `json:"weight"`
}

// Even a TextRun fills in {{DATE(…)}}, and Teams reads <at> as a mention.
var teamsEscaper = strings.NewReplacer("{", "{"+invisible, "<", "<"+invisible)

func (m *Message) forTeams() teamsMessage {
	const longestLine = 450 // A message holds 28 KB, and JSON may double a line.
	card := teamsCard{Schema: "http://adaptivecards.io/schemas/adaptive-card.json", Type: "AdaptiveCard", Version: "1.2"}
	add := func(text, weight, spacing string) {
		if text != "" {
			run := teamsRun{Type: "TextRun", Text: fitted(text, teamsEscaper.Replace, longestLine), Weight: weight}
			card.Body = append(card.Body, teamsParagraph{Type: "RichTextBlock", Spacing: spacing, Inlines: []teamsRun{run}})
		}
	}
	add(m.headline(), "bolder", "default")
	shown := top.First(m.Alerts, mostInChat)
	for _, a := range shown {
		add(a.URL, "bolder", "medium")
		add(a.change(), "default", "small")
	}
	add(m.rest(len(shown)), "default", "medium")
	return teamsMessage{Type: "message", Attachments: []teamsAttachment{{ContentType: "application/vnd.microsoft.card.adaptive", Content: card}}}
}
