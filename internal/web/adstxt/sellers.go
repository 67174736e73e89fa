package adstxt

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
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
	decoded, err := textfile.Decode(r)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReader(decoded)
	if head, _ := buffered.Peek(3); string(head) == "\ufeff" {
		_, _ = buffered.Discard(3) // they were just peeked
	}
	decoder := json.NewDecoder(buffered)
	if err := seekList(decoder); err != nil {
		return nil, err
	}
	sellers := map[string]Seller{}
	for decoder.More() {
		var seller Seller
		if err := decoder.Decode(&seller); err != nil {
			return nil, fmt.Errorf("at byte %d: %w", decoder.InputOffset(), err)
		}
		if id := strings.ToLower(string(seller.ID)); wanted[id] {
			sellers[id] = seller
		}
	}
	if _, err := decoder.Token(); err != nil {
		return nil, errors.New("it is cut short")
	}
	return sellers, nil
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
