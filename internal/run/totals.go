package run

// Totals are what a history of runs charts. They are saved beside a run's summary.
type Totals struct {
	BrokenCount *int     `json:"broken_count"`
	AdRankShare *float64 `json:"ad_rank_share"`
}

// Totals sums up a crawl.
func (r *Run) Totals() Totals {
	broken, adShare := 0, 0.0
	for i, p := range r.Site.Pages {
		if p.Broken() {
			broken++
		}
		if p.Ads.Present() {
			adShare += r.Ranks[i]
		}
	}
	return Totals{BrokenCount: &broken, AdRankShare: new(min(1, adShare))}
}
