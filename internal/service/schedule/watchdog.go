package schedule

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/store"
)

// watchdog tells of a database that cannot be used. No job can start or fail then, so no other alert would.
type watchdog struct {
	*Service
	// since is when the present trouble began, or zero. It gives each trouble its one alert.
	since time.Time
	// failedChecks counts the checks since then.
	failedChecks int
	// lastTold spares the log while the webhook is away too.
	lastTold time.Time
}

// longOutage is more than a restart or a failover takes.
const longOutage = 2 * time.Minute

func (w *watchdog) check(ctx context.Context) error {
	limited, cancel := context.WithTimeout(ctx, 15*time.Second)
	defer cancel()
	err := w.store.Check(limited)
	if err == nil || ctx.Err() != nil {
		if err == nil && w.failedChecks > 0 {
			w.Log.Info("the database works again", zap.Duration("after", time.Since(w.since).Round(time.Second)))
		}
		w.failedChecks = 0
		return nil
	}
	if w.failedChecks == 0 {
		w.since = time.Now()
	}
	w.failedChecks++
	isSerious := errors.Is(err, store.ErrUnwritable) && w.failedChecks > 1 || time.Since(w.since) > longOutage
	if isSerious && (w.lastTold.Before(w.since) || time.Since(w.lastTold) > longOutage) {
		w.lastTold = time.Now()
		w.tell(ctx, err)
	}
	return err
}

// tell posts one message to each webhook that wants to hear of failures, however many sites share it.
func (w *watchdog) tell(ctx context.Context, cause error) {
	told := map[string]bool{}
	for _, site := range w.Sites {
		if !site.Alerts.Failed || told[site.Alerts.Webhook] {
			continue
		}
		told[site.Alerts.Webhook] = true
		message := alert.OnFailure(site.Name, 0, fmt.Errorf("no site can be crawled: %w", cause))
		w.sendNow(ctx, site.Alerts, message, fmt.Sprint("trouble since ", w.since))
	}
}
