package adstxt

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// Seller is an entry of sellers.json. A confidential one has no name or domain.
type Seller struct {
	ID     looseText `json:"seller_id"`
	Type   looseText `json:"seller_type"`
	Name   looseText `json:"name"`
	Domain looseText `json:"domain"`
}

// looseText is a string that may have been written as a number.
type looseText string

func (t *looseText) UnmarshalJSON(data []byte) error {
	text := string(data)
	if data[0] == '"' || text == "null" {
		text = ""
		if err := json.Unmarshal(data, &text); err != nil {
			return err
		}
	}
	*t = looseText(strings.TrimSpace(text))
	return nil
}

// ReadSellers streams a sellers.json and keeps the sellers that are wanted, by
// their id in lower case.
func ReadSellers(r io.Reader, wanted map[string]bool) (map[string]Seller, error) {
	sellers := map[string]Seller{}
	err := eachSeller(r, func(id string, seller Seller) {
		if wanted[id] {
			sellers[id] = seller
		}
	})
	if err != nil {
		return nil, err
	}
	return sellers, nil
}

// Directory is all of a sellers.json that an audit needs, in a small part of its room. It
// serves many sites from one reading. Each entry is an id, a type and a domain, with tabs between, and they are sorted.
type Directory []string

// ReadDirectory streams a sellers.json.
func ReadDirectory(r io.Reader) (Directory, error) {
	d := Directory{}
	withoutTabs := strings.NewReplacer("\t", " ").Replace
	err := eachSeller(r, func(id string, seller Seller) {
		d = append(d, withoutTabs(id)+"\t"+withoutTabs(string(seller.Type))+"\t"+string(seller.Domain))
	})
	slices.Sort(d)
	return d, err
}

// Select returns the sellers that are wanted, as [ReadSellers] does.
func (d Directory) Select(wanted map[string]bool) map[string]Seller {
	sellers := map[string]Seller{}
	for id := range wanted {
		at, _ := slices.BinarySearch(d, id+"\t")
		if at == len(d) || !wanted[id] {
			continue
		}
		if rest, isListed := strings.CutPrefix(d[at], id+"\t"); isListed {
			kind, domain, _ := strings.Cut(rest, "\t")
			sellers[id] = Seller{ID: looseText(id), Type: looseText(kind), Domain: looseText(domain)}
		}
	}
	return sellers
}

func eachSeller(r io.Reader, take func(id string, seller Seller)) error {
	decoded, err := textfile.Decode(r)
	if err != nil {
		return err
	}
	buffered := bufio.NewReader(decoded)
	if head, _ := buffered.Peek(3); string(head) == "\ufeff" {
		_, _ = buffered.Discard(3) // they were just peeked
	}
	decoder := json.NewDecoder(buffered)
	if err := seekList(decoder); err != nil {
		return err
	}
	for decoder.More() {
		var seller Seller
		if err := decoder.Decode(&seller); err != nil {
			return fmt.Errorf("at byte %d: %w", decoder.InputOffset(), err)
		}
		take(strings.ToLower(string(seller.ID)), seller)
	}
	if _, err := decoder.Token(); err != nil {
		return errors.New("it is cut short")
	}
	return nil
}

func seekList(decoder *json.Decoder) error {
	notSellers := errors.New(`it is not a JSON object with a list of "sellers"`)
	if start, err := decoder.Token(); err != nil || start != json.Delim('{') {
		return notSellers
	}
	for decoder.More() {
		key, err := decoder.Token()
		if key == "sellers" {
			if start, err := decoder.Token(); err != nil || start != json.Delim('[') {
				break
			}
			return nil
		}
		if err != nil || decoder.Decode(new(json.RawMessage)) != nil {
			break
		}
	}
	return notSellers
}
