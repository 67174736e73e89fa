package browser

import (
	"embed"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/siterank/siterank/internal/version"
	"github.com/siterank/siterank/internal/web/ads"
)

// mode is what a tab is set up for.
type mode struct {
	width, height int64
	isPhone       bool
	// measures is set for a layout measurement, which also needs pictures and fonts.
	measures bool
}

// The screens are those of Lighthouse.
var (
	reading = &mode{width: 1350, height: 940}
	desktop = &mode{width: 1350, height: 940, measures: true}
	phone   = &mode{width: 412, height: 823, measures: true, isPhone: true}
)

//go:embed scripts
var scripts embed.FS

// preamble returns the script that runs before each page's own. Its parts share one
// scope, and put what we call from outside on the object __siterank.
func (m *mode) preamble(slots ads.SlotSigns) (string, error) {
	parts := []string{"natives", "haste", "slots", "guard", "fill", "googletag", "adsense", "amazon", "serialize"}
	if m.measures {
		parts = []string{"natives", "clock", "slots", "guard", "fill", "googletag", "adsense", "amazon", "serialize", "sight", "measure"}
	}
	signs, err := json.Marshal(slots)
	if err != nil {
		return "", err
	}
	var script strings.Builder
	fmt.Fprintf(&script, "if (window === top) (() => {\n'use strict';\nconst signs = %s;\n", signs)
	for _, part := range parts {
		text, err := scripts.ReadFile("scripts/" + part + ".js")
		if err != nil {
			return "", err
		}
		script.Write(text)
	}
	script.WriteString("})();")
	return script.String(), nil
}

// userAgent lets a server see that a phone asks. A name that the user chose stays
// as it is, since a firewall may know the crawler by it.
func (m *mode) userAgent(given string) string {
	if m.isPhone && given == version.UserAgent() {
		return given + " Mobile"
	}
	return given
}
