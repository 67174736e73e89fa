package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// allowed has a phrase of each licence that a release may contain.
var allowed = []struct{ name, phrase string }{
	{"Apache-2.0", "apache license version 2 0"},
	{"BSD", "redistribution and use in source and binary forms"},
	{"CC-BY-4.0", "creative commons attribution 4 0 international"},
	{"FreeType", "the freetype project license"},
	{"ISC", "distribute this software for any purpose with or without fee"},
	{"MIT", "permission is hereby granted free of charge"},
	{"MPL-2.0", "mozilla public license version 2 0"},
	{"OFL-1.1", "sil open font license version 1 1"},
	{"Unlicense", "free and unencumbered software released into the public domain"},
}

// barred are phrases of the licences' own texts, as others only mention their names.
var barred = regexp.MustCompile(`gnu (affero |lesser |library )?general public license version [\d ]+ (february|june|november)|` +
	`under the terms of the gnu|attribution noncommercial|commons clause|business source license|server side public license`)

// identify names the licences in a text.
func identify(text string) (names []string, err error) {
	isBetweenWords := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	words := strings.Join(strings.FieldsFunc(strings.ToLower(text), isBetweenWords), " ")
	if phrase := barred.FindString(words); phrase != "" {
		return nil, fmt.Errorf("its licence has %q, and cannot go into a release", phrase)
	}
	for _, licence := range allowed {
		if strings.Contains(words, licence.phrase) {
			names = append(names, licence.name)
		}
	}
	if names == nil {
		return nil, errors.New("it has no licence that is known to be allowed: read it, and if it is, add it to internal/dev/licences")
	}
	return names, nil
}
