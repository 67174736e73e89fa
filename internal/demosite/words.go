package demosite

import (
	"math/rand/v2"
	"strings"
)

var (
	sections = []string{"News", "Business", "Sport", "Culture", "Science", "Travel"}
	subjects = []string{
		"ferries", "housing", "schools", "fishing", "rowing", "theatre", "tides", "markets",
		"bridges", "festivals", "shipyards", "gardens", "railways", "libraries", "seabirds", "lighthouses",
	}
	openings = []string{
		"A new plan for", "The hidden cost of", "A good year for", "Five questions about",
		"The long history of", "What comes next for", "A closer look at", "Second thoughts on",
	}
	clauses = []string{
		"the council met again on the quay", "traders expect a busier season", "the figures rose for a third month",
		"volunteers worked through the night", "a final decision is due in spring", "the old town has seen this before",
		"few doubt that the work is needed", "the weather held until evening",
	}
)

func headline(rng *rand.Rand, subject string) string {
	return openings[rng.IntN(len(openings))] + " " + subject
}

func paragraph(rng *rand.Rand) string {
	sentences := make([]string, 4)
	for i := range sentences {
		first := clauses[rng.IntN(len(clauses))]
		sentences[i] = strings.ToUpper(first[:1]) + first[1:] + ", and " + clauses[rng.IntN(len(clauses))] + "."
	}
	return strings.Join(sentences, " ")
}
