package urltable

import (
	"fmt"
	"slices"
	"testing"
)

func TestValuesKeepTheirPlacesAndTheirOrder(t *testing.T) {
	var table Table[int]
	var added []*int
	for number := range 2*chunkSize + 1 {
		url := fmt.Sprint("http://a.example/", number)
		if table.Find(url) != nil {
			t.Fatalf("%s is found before it was added", url)
		}
		value, isNew := table.Add(url)
		if !isNew {
			t.Fatalf("%s is not new", url)
		}
		added = append(added, value)
	}
	for number, want := range added {
		url := fmt.Sprint("http://a.example/", number)
		again, isNew := table.Add(url)
		if isNew || again != want || table.Find(url) != want {
			t.Fatalf("%s has another value the second time", url)
		}
	}
	if !slices.Equal(slices.Collect(table.All()), added) {
		t.Error("the values come in another order")
	}
}

func TestURLsWithTheSameHashStayApart(t *testing.T) {
	var table Table[string]
	hashes := map[string]uint64{"/a": 7, "/b": 7, "/c": 8, "/d": 7}
	for url, hash := range hashes {
		value, _ := table.add(url, hash)
		*value += url
	}
	for url, hash := range hashes {
		if value, isNew := table.add(url, hash); isNew || *value != url {
			t.Errorf("%s has the value %q", url, *value)
		}
	}
}
