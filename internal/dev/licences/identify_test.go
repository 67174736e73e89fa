package main

import (
	"strings"
	"testing"
)

func TestOnlyKnownPermissiveLicencesPass(t *testing.T) {
	const mit = "Permission is hereby granted,\nfree of charge, to any person"
	for text, want := range map[string]string{
		mit: "MIT",
		"Mozilla Public License, version 2.0. A secondary licence is the GNU General Public License, Version 2.0, or": "MPL-2.0",
		mit + "\nGNU GENERAL PUBLIC LICENSE\nVersion 3, 29 June 2007":                                                 "",
		"Attribution-NonCommercial 4.0": "", "All rights reserved.": "", "": "",
	} {
		if names, err := identify(text); strings.Join(names, " ") != want || (err == nil) != (want != "") {
			t.Errorf("%q is %v, error %v", text, names, err)
		}
	}
}
