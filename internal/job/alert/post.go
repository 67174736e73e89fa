package alert

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/siterank/siterank/internal/job/config"
)

// Post makes one attempt. Its errors leave out the webhook's URL, which is often a secret.
func Post(ctx context.Context, webhook string, m *Message) error {
	address, err := config.Expand(webhook)
	body, encodeErr := json.Marshal(m)
	if err := errors.Join(err, encodeErr); err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return errors.New("the webhook is not a valid URL")
	}
	request.Close = true
	request.Header.Set("Content-Type", "application/json")
	// A redirect would turn the post into a GET without its body.
	client := http.Client{Timeout: 20 * time.Second, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return fmt.Errorf("post to the webhook: %w", failure.Err)
	}
	if err = response.Body.Close(); response.StatusCode/100 != 2 {
		return fmt.Errorf("the webhook answered %d", response.StatusCode)
	}
	return err
}

// Send posts a message up to three times, for a process that has no queue to retry it later.
func Send(ctx context.Context, webhook string, m *Message) error {
	err := Post(ctx, webhook, m)
	for _, pause := range []time.Duration{time.Second, 4 * time.Second} {
		if err == nil {
			return nil
		}
		select {
		case <-time.After(pause):
			err = Post(ctx, webhook, m)
		case <-ctx.Done():
			return err
		}
	}
	return err
}
