package schedule

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/store"
)

type alertArgs struct {
	Webhook string         `json:"webhook"`
	Format  string         `json:"format,omitempty"`
	Message *alert.Message `json:"message"`
}

func (alertArgs) Kind() string { return "alert" }

// A hundred attempts span almost four days, and so a long weekend.
func (alertArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: alertQueue, MaxAttempts: 100}
}

type alertJob = river.Job[alertArgs]

type alertWorker struct {
	river.WorkerDefaults[alertArgs]
	*Service
}

// NextRetry waits n⁴ seconds after attempt n, up to an hour.
func (*alertWorker) NextRetry(queued *alertJob) time.Time {
	n := time.Duration(queued.Attempt)
	return time.Now().Add(min(n*n*n*n*time.Second, time.Hour))
}

func (w *alertWorker) Work(ctx context.Context, queued *alertJob) error {
	message := queued.Args.Message
	_, err := alert.Post(ctx, config.Alerts{Webhook: queued.Args.Webhook, Format: queued.Args.Format}, message)
	if err != nil && errors.Is(ctx.Err(), context.Canceled) {
		return river.JobSnooze(0)
	}
	log := w.Log.With(zap.String("site", message.Site), zap.Int64("run", message.Run), zap.Int("attempt", queued.Attempt))
	switch {
	case err == nil:
		log.Info("alert sent", zap.Int("alerts", message.Count))
		w.count(ctx, message.Site, alertsSent)
	case queued.Attempt < queued.MaxAttempts:
		log.Warn("cannot send an alert to the webhook, and will try again", zap.Error(err))
		w.count(ctx, message.Site, alertFailures)
	default:
		log.Error("an alert is given up", zap.String("alert", message.Text), zap.Error(err))
		w.count(ctx, message.Site, alertFailures)
		w.count(ctx, message.Site, alertsDropped)
	}
	return storable(err)
}

// sendNow posts a message that the queue cannot take, and reports whether it has arrived.
// The same one, by its key, is posted only once.
func (s *Service) sendNow(ctx context.Context, to config.Alerts, message *alert.Message, key string) bool {
	if _, isSent := s.sentNow.Load(message.Site + key); isSent {
		return true
	}
	if err := alert.Send(ctx, to, message); err != nil {
		s.Log.Error("cannot send an alert to the webhook, nor queue it", zap.String("site", message.Site), zap.Error(err))
		s.count(ctx, message.Site, alertFailures)
		return false
	}
	s.sentNow.Store(message.Site+key, true)
	s.count(ctx, message.Site, alertsSent)
	return true
}

func unsentAlerts(ctx context.Context, queue *river.Client[*sql.Tx]) ([]*rivertype.JobRow, error) {
	const most = 10_000
	unsent := river.NewJobListParams().Kinds(alertArgs{}.Kind()).First(most).
		States(rivertype.JobStateAvailable, rivertype.JobStateRetryable, rivertype.JobStateScheduled, rivertype.JobStateRunning)
	list, err := queue.JobList(ctx, unsent)
	if err != nil {
		return nil, err
	}
	return list.Jobs, nil
}

// WaitingAlerts counts the messages that have not arrived yet.
func (s *Service) WaitingAlerts(ctx context.Context) (waiting int, err error) {
	err = s.store.SQL().QueryRowContext(ctx, countWaitingAlerts).Scan(&waiting)
	return waiting, err
}

const countWaitingAlerts = "SELECT COUNT(*) FROM river_job WHERE kind = 'alert' AND finalized_at IS NULL"

// CopyAlerts queues the messages that have not arrived yet in another database too, and returns their number.
func CopyAlerts(ctx context.Context, from, to *store.Store) (int, error) {
	var waiting int
	// A database that has never had a schedule lacks the table.
	_ = from.SQL().QueryRowContext(ctx, countWaitingAlerts).Scan(&waiting)
	if waiting == 0 {
		return 0, nil
	}
	source, err := New(ctx, from, Options{Log: zap.NewNop()})
	if err != nil {
		return 0, err
	}
	target, err := New(ctx, to, Options{Log: zap.NewNop()})
	if err != nil {
		return 0, err
	}
	unsent, err := unsentAlerts(ctx, source.queue)
	for i := 0; i < len(unsent) && err == nil; i++ {
		var args alertArgs
		if err = json.Unmarshal(unsent[i].EncodedArgs, &args); err == nil {
			_, err = target.queue.Insert(ctx, args, nil)
		}
	}
	return len(unsent), err
}
