package store

import (
	"database/sql"
	"encoding/json"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/linktable"
)

const pageColumns = "url, depth, status, content_type, size, response_ns, title, canonical, noindex, problem, links, ads, " +
	"flags, kind, category"

// The bits of a page's flags.
const (
	flagSoft404 = 1 << iota
	flagRepeatsText
	flagPackedLinks
	flagRendered
)

func pageRow(p *page.Page) row {
	flags := bit(p.Soft404, flagSoft404) | bit(p.RepeatsText, flagRepeatsText) | bit(p.Rendered, flagRendered)
	var links []byte
	if packed, isPacked := p.Packed.(*linktable.Packed); isPacked {
		flags |= flagPackedLinks
		links = encodePackedLinks(p.URL, packed)
	} else {
		links = encodeLinks(p.URL, p.AllLinks())
	}
	return row{
		text(p.URL), p.Depth, p.Status, text(p.ContentType), p.Size, int64(p.ResponseTime),
		text(p.Title), text(p.Canonical), p.Noindex, text(p.Problem), links, encodeAds(p.Ads),
		int64(flags), text(string(p.Kind)), text(p.Category),
	}
}

func encodeAds(ads *page.Ads) string {
	if ads == nil {
		return ""
	}
	encoded, _ := json.Marshal(ads) // plain data always encodes
	return string(encoded)
}

func (s *Saved) scanPage(rows *sql.Rows, decoder *linkDecoder, isCompact bool) error {
	p := new(page.Page)
	var links, ads sql.RawBytes
	var flags int64
	err := rows.Scan(&p.URL, &p.Depth, &p.Status, &p.ContentType, &p.Size, &p.ResponseTime,
		&p.Title, &p.Canonical, &p.Noindex, &p.Problem, &links, &ads, &flags, &p.Kind, &p.Category)
	if err != nil {
		return err
	}
	if len(ads) > 0 {
		if err := json.Unmarshal(ads, &p.Ads); err != nil {
			return err
		}
	}
	p.Soft404 = flags&flagSoft404 != 0
	p.RepeatsText = flags&flagRepeatsText != 0
	p.Rendered = flags&flagRendered != 0
	p.URL, p.Title = decoder.intern([]byte(p.URL)), decoder.intern([]byte(p.Title))
	p, err = decoder.restore(p, links, flags&flagPackedLinks != 0, isCompact)
	s.Site.Pages = append(s.Site.Pages, p)
	return err
}
