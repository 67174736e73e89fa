package schedule

import (
	"context"

	"github.com/riverqueue/river"

	"github.com/siterank/siterank/internal/job/alert"
)

type alertArgs struct {
	Webhook string         `json:"webhook"`
	Message *alert.Message `json:"message"`
}

func (alertArgs) Kind() string { return "alert" }

// River waits n⁴ seconds after attempt n, so ten span about four hours.
func (alertArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: alertQueue, MaxAttempts: 10}
}

func postAlert(ctx context.Context, job *river.Job[alertArgs]) error {
	return alert.Post(ctx, job.Args.Webhook, job.Args.Message)
}
