package ranking

// Analysis is what further algorithms and what-if add to a ranking.
type Analysis struct {
	Leaders []Leaders `json:"top,omitempty"`
	Jaccard []Jaccard `json:"jaccard,omitempty"`
	Trace   []Step    `json:"trace,omitempty"`
	// Movers are the pages by the size of their change.
	Movers  []Mover `json:"movers,omitempty"`
	Deleted []Mover `json:"deleted,omitempty"`
	Boosts  []Boost `json:"boost,omitzero"`
}

// Scores are what they add to a page.
type Scores struct {
	Authority  *float64 `json:"authority,omitempty"`
	Hub        *float64 `json:"hub,omitempty"`
	InDegree   *float64 `json:"indegree,omitempty"`
	Trust      *float64 `json:"trust,omitempty"`
	SpamMass   *float64 `json:"spam_mass,omitempty"`
	RankBefore *float64 `json:"rank_before,omitempty"`
}

// Leaders are one algorithm's top pages.
type Leaders struct {
	Algorithm string   `json:"algorithm"`
	Pages     []Scored `json:"pages"`
}

// Scored is a page and its score.
type Scored struct {
	URL   string  `json:"url"`
	Value float64 `json:"value"`
}

// Jaccard is the overlap of two algorithms' top K pages.
type Jaccard struct {
	A     string  `json:"a"`
	B     string  `json:"b"`
	K     int     `json:"k"`
	Value float64 `json:"value"`
}

// Step is one iteration. Only a small graph has its pages and ranks.
type Step struct {
	Iteration int       `json:"iteration"`
	Change    float64   `json:"l1_change"`
	Pages     []string  `json:"pages,omitempty"`
	Ranks     []float64 `json:"ranks,omitempty"`
}

// Mover is a page's rank before and after.
type Mover struct {
	URL        string  `json:"url"`
	RankBefore float64 `json:"rank_before"`
	Rank       float64 `json:"rank"`
}

// Change is the rank gained.
func (m Mover) Change() float64 { return m.Rank - m.RankBefore }

// Boost is a new link and its target's rank without and with it.
type Boost struct {
	From       string  `json:"from"`
	To         string  `json:"to"`
	RankBefore float64 `json:"rank_before"`
	Rank       float64 `json:"rank"`
}
