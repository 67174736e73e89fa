// Package version knows which release this program is.
package version

// number is replaced by the linker in a release build.
var number = "0.1.0"

// Number returns the version, such as "0.1.0".
func Number() string { return number }

// UserAgent is how siterank names itself to servers.
func UserAgent() string { return "siterank/" + Number() + " (link analysis crawler)" }
