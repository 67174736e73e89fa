package page

import "testing"

func TestWhichFailuresMayPass(t *testing.T) {
	for status, want := range map[int]bool{0: true, 429: true, 500: true, 200: false, 404: false} {
		if p := (Page{Status: status}); p.Unavailable() != want {
			t.Errorf("status %d: unavailable is %v", status, !want)
		}
	}
}
