package alert

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/siterank/siterank/internal/job/config"
)

// Post makes one attempt. Its errors leave out the webhook's URL, which is often a secret.
func (m *Message) encode(format string) (*bytes.Buffer, error) {
	body := new(bytes.Buffer)
	encoder := json.NewEncoder(body)
	encoder.SetEscapeHTML(format == "" || format == "json") // The others count their bytes.
	switch format {
	case "slack":
		return body, encoder.Encode(m.forSlack())
	case "discord":
		return body, encoder.Encode(m.forDiscord())
	case "teams":
		return body, encoder.Encode(m.forTeams())
	}
	return body, encoder.Encode(m)
}

// Post makes one attempt, and returns the webhook's status with the start of its
// answer. Its errors leave out the webhook's URL, which is often a secret.
func Post(ctx context.Context, to config.Alerts, m *Message) (answer string, err error) {
	address, err := config.Expand(to.Webhook)
	body, encodeErr := m.encode(to.Format)
	if err := errors.Join(err, encodeErr); err != nil {
		return "", err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, body)
	if err != nil {
		return "", errors.New("the webhook is not a valid URL")
	}
	request.Close = true
	request.Header.Set("Content-Type", "application/json")
	// A redirect would turn the post into a GET without its body.
	client := http.Client{Timeout: 20 * time.Second, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return "", fmt.Errorf("post to the webhook: %w", failure.Err)
	}
	defer func() { _ = response.Body.Close() }() // The status has told the outcome.
	answer = answerOf(response, request.URL)
	// The connectors of Teams answer 200 even if they could not deliver.
	if response.StatusCode/100 != 2 || to.Format == "teams" && strings.Contains(answer, "returned HTTP error") {
		return answer, fmt.Errorf("the webhook answered %s", answer)
	}
	return answer, nil
}

func answerOf(response *http.Response, webhook *url.URL) string {
	const longestRead, longestShown = 8 << 10, 300
	start, _ := io.ReadAll(io.LimitReader(response.Body, longestRead)) // What has arrived will do.
	text := strings.TrimSpace(string(start))
	// An error page may repeat the address that was asked for.
	for _, secret := range []string{webhook.RawQuery, webhook.EscapedPath(), webhook.Path} {
		if len(secret) > 1 {
			text = strings.ReplaceAll(text, secret, "…")
		}
	}
	status := strings.TrimSpace(fmt.Sprintf("%d %s", response.StatusCode, http.StatusText(response.StatusCode)))
	if text == "" {
		return status
	}
	return status + ": " + fitted(text, asItIs, longestShown)
}

// Send posts a message up to three times, for a process that has no queue to retry it later.
func Send(ctx context.Context, to config.Alerts, m *Message) error {
	_, err := Post(ctx, to, m)
	for _, pause := range []time.Duration{time.Second, 4 * time.Second} {
		if err == nil {
			return nil
		}
		select {
		case <-time.After(pause):
			_, err = Post(ctx, to, m)
		case <-ctx.Done():
			return err
		}
	}
	return err
}
