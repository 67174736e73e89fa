package schedule

import (
	"cmp"
	"context"
	"database/sql"
	"errors"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
)

// attemptCampaign goes on with the campaign of an earlier attempt, which is numbered above after, or else begins one.
func (w *crawlWorker) attemptCampaign(ctx context.Context, entry config.Site, after int64) (result, error) {
	id, err := w.auditConfigured(ctx, entry, after)
	var message *alert.Message
	if err == nil && entry.Alerts.Webhook != "" {
		message, err = campaign.Alert(ctx, w.store, id)
	}
	switch {
	case errors.Is(err, campaign.ErrTakenOver):
		return result{}, ErrStopped
	case err != nil && entry.Alerts.Failed:
		return result{message: alert.OnFailure(entry.Name, 0, err)}, err
	case err != nil:
		return result{}, err
	}
	w.Log.Info("audited", zap.String("name", entry.Name), zap.Int64("campaign", id))
	markReviewed := func(tx *sql.Tx) error { return campaign.MarkReviewed(context.WithoutCancel(ctx), tx, id) }
	return result{message: message, markReviewed: markReviewed}, nil
}

func (w *crawlWorker) auditConfigured(ctx context.Context, entry config.Site, after int64) (id int64, err error) {
	options, path, err := entry.ResolveCampaign()
	if err == nil {
		err = options.Check()
	}
	earlier, listErr := campaign.List(ctx, w.store, campaign.Filter{Name: entry.Name, Limit: 1})
	if err := cmp.Or(err, listErr); err != nil {
		return 0, err
	}
	if len(earlier) > 0 && earlier[0].Campaign > after {
		id = earlier[0].Campaign
	} else if id, err = campaign.BeginConfigured(ctx, w.store, entry.Name, path, options); err != nil {
		return 0, err
	}
	return id, w.AuditCampaign(ctx, id, settings.Values{"browser": {options.Settings.Crawl.Browser}})
}
