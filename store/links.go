package store

import (
	"encoding/binary"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/linktable"
)

// A page's links are one value, not a row each: a large site has millions, and
// they are only ever read together. For each link it holds, as unsigned varints
// and bytes:
//
//	flags, bytes shared with the URL before, length of the rest, the rest,
//	length of the anchor text, the anchor text
//
// The URL before the first link is the page's own.
//
// A page with [flagPackedLinks] spells out only the links that no such page before
// it had. Its value is the length of those, as a varint; those, as above; and the
// numbers of all its links, as in [linktable.Packed].
const (
	flagNofollow = 1 << iota
	flagSponsored
	flagExternal
	flagAction
	flagLegal
	// flagContent says that the link's place in the content follows its flags.
	flagContent
)

func encodePackedLinks(pageURL string, packed *linktable.Packed) []byte {
	introduced := encodeLinks(pageURL, packed.Introduced())
	data := binary.AppendUvarint(nil, uint64(len(introduced)))
	data = append(data, introduced...)
	return append(data, packed.Numbers...)
}

func encodeLinks(pageURL string, links []page.Link) []byte {
	data := make([]byte, 0, 32*len(links))
	previous := pageURL
	for _, link := range links {
		shared := 0
		for shared < min(len(previous), len(link.URL)) && previous[shared] == link.URL[shared] {
			shared++
		}
		flags := bit(link.Nofollow, flagNofollow) | bit(link.Sponsored, flagSponsored) |
			bit(link.External, flagExternal) | bit(link.Action, flagAction) | bit(link.Legal, flagLegal) |
			bit(link.ContentPlace != 0, flagContent)
		data = binary.AppendUvarint(data, flags)
		if link.ContentPlace != 0 {
			data = binary.AppendUvarint(data, uint64(uint32(link.ContentPlace)))
		}
		data = binary.AppendUvarint(data, uint64(shared))
		for _, part := range [...]string{link.URL[shared:], link.Anchor} {
			data = append(binary.AppendUvarint(data, uint64(len(part))), part...)
		}
		previous = link.URL
	}
	return data
}

func bit(set bool, flag uint64) uint64 {
	if set {
		return flag
	}
	return 0
}

// linkDecoder keeps one copy of each URL and anchor text across a run's pages.
type linkDecoder struct {
	known   map[string]string
	url     []byte
	links   []page.Link
	data    []byte
	damaged bool
	// saved is the table that the packed pages were saved with, and others is for packing the rest.
	saved, others *linktable.Table
}

func newLinkDecoder() *linkDecoder {
	return &linkDecoder{known: map[string]string{}, saved: new(linktable.Table), others: new(linktable.Table)}
}

// restore gives a page its links, packed or not.
func (d *linkDecoder) restore(p *page.Page, data []byte, isPacked, wantsPacked bool) (_ *page.Page, err error) {
	if !isPacked {
		p.Links, err = d.decode(p.URL, data)
		if wantsPacked {
			p = d.others.Pack(p)
		}
		return p, err
	}
	d.data = data
	spelt := d.bytes()
	numbers := string(d.data)
	introduced, err := d.decode(p.URL, spelt)
	if err != nil || d.damaged {
		return nil, linktable.ErrDamaged
	}
	if p.Packed, err = d.saved.Restore(introduced, numbers); err != nil || wantsPacked {
		return p, err
	}
	return p.Unpacked(), nil
}

func (d *linkDecoder) decode(pageURL string, data []byte) ([]page.Link, error) {
	d.url, d.links, d.data = append(d.url[:0], pageURL...), d.links[:0], data
	for len(d.data) > 0 {
		flags, place := d.number(), uint64(0)
		if flags&flagContent != 0 {
			place = d.number()
		}
		shared := d.number()
		rest, anchor := d.bytes(), d.bytes()
		if d.damaged || shared > uint64(len(d.url)) {
			return nil, linktable.ErrDamaged
		}
		d.url = append(d.url[:shared], rest...)
		d.links = append(d.links, page.Link{
			URL: d.intern(d.url), Anchor: d.intern(anchor),
			Nofollow: flags&flagNofollow != 0, Sponsored: flags&flagSponsored != 0,
			External: flags&flagExternal != 0, Action: flags&flagAction != 0, Legal: flags&flagLegal != 0, ContentPlace: int32(place),
		})
	}
	return append([]page.Link(nil), d.links...), nil
}

func (d *linkDecoder) number() uint64 {
	value, size := binary.Uvarint(d.data)
	d.data, d.damaged = d.data[max(0, size):], d.damaged || size <= 0
	return value
}

func (d *linkDecoder) bytes() (part []byte) {
	size := d.number()
	if size > uint64(len(d.data)) {
		d.damaged = true
		return nil
	}
	part, d.data = d.data[:size], d.data[size:]
	return part
}

func (d *linkDecoder) intern(b []byte) string {
	s, found := d.known[string(b)]
	if !found {
		s = string(b)
		d.known[s] = s
	}
	return s
}
