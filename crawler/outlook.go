package crawler

// outlook tells early which URLs the crawl will not get to. Until that is known
// the pages that link to them are unfinished, and the solver can do little with them.
type outlook struct {
	// line has the queued URLs in their order, without those past the limit.
	line []*entry
	// pastLimit counts those that are still queued, and left all that have left the queue.
	pastLimit, left int
	unlikely        []string
}

func (o *outlook) doubt(e *entry) {
	if !e.isUnlikely {
		e.isUnlikely = true
		o.unlikely = append(o.unlikely, e.url)
	}
}

// leave notes that a URL is no longer in the queue.
func (o *outlook) leave(e *entry) {
	o.left++
	if e.isPastLimit {
		e.isPastLimit = false
		o.pastLimit--
	}
}

// takeUnlikely returns the URLs that have become unlikely since the last call.
// A redirect or a refusal yields no page, so more URLs than the limit's pages are
// fetched: as many more as so far, and a margin.
func (o *outlook) takeUnlikely(queued, pages, limit int) []string {
	const growth, spare = 1.05, 32
	urlsPerPage := max(1, float64(o.left)/float64(max(1, pages)))
	room := float64(limit-pages)*urlsPerPage*growth + spare
	for len(o.line) > 0 && float64(queued-o.pastLimit) > room {
		last := o.line[len(o.line)-1]
		o.line = o.line[:len(o.line)-1]
		if last.queued && !last.reported && !last.isPastLimit {
			last.isPastLimit = true
			o.pastLimit++
			o.doubt(last)
		}
	}
	unlikely := o.unlikely
	o.unlikely = nil
	return unlikely
}
