// Package testenv holds what the tests of every package share.
package testenv

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"go.uber.org/goleak"
)

// Main runs a package's tests with seeded properties, and fails if they leave a
// goroutine behind. -rapid.seed still chooses another seed.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		_ = flag.Set(name, value) // fails in a package without property tests
	}
	goleak.VerifyTestMain(m)
}

// Data returns a path in the folder of public test data that SITERANK_TESTDATA
// names, and skips the test when there is none.
func Data(tb testing.TB, path string) string {
	tb.Helper()
	folder := os.Getenv("SITERANK_TESTDATA")
	if folder == "" {
		tb.Skip("SITERANK_TESTDATA is not set")
	}
	return filepath.Join(folder, path)
}

// Npm returns the folder that .ci/npm has filled and SITERANK_NPM names, and skips the test when there is none.
func Npm(tb testing.TB) string {
	tb.Helper()
	folder := os.Getenv("SITERANK_NPM")
	if folder == "" {
		tb.Skip("SITERANK_NPM is not set")
	}
	return folder
}

// FoundCases stops a test that found fewer cases than its public data is known
// to hold, since it would otherwise pass without checking them.
func FoundCases(tb testing.TB, found, known int) {
	tb.Helper()
	if found < known {
		tb.Fatalf("found %d cases, and the data should hold %d", found, known)
	}
}

// Check stops the test on an error.
func Check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
