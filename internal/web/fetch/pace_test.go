package fetch

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func (t *pace) answerMany(count int, latency time.Duration) {
	for range count {
		time.Sleep(latency)
		t.answered(time.Now().Add(-latency/2), latency)
	}
}

func TestRisingLatencyNarrowsTheWindowUntilItIsUsual(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		host := newPace(16)
		host.answerMany(50, 20*time.Millisecond)
		host.answerMany(10, 60*time.Millisecond)
		if host.window != 16 {
			t.Errorf("jitter narrowed the window to %v", host.window)
		}
		if host.answerMany(10, time.Second); host.window != 1 {
			t.Errorf("under load the window is %v", host.window)
		}
		if host.answerMany(400, time.Second); host.window != 16 {
			t.Errorf("on a site that is simply slow the window stays at %v", host.window)
		}
	})
}

func TestARefusalPausesTheWholeHostOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		host, sent := newPace(8), time.Now()
		time.Sleep(time.Millisecond)
		for range 8 {
			host.refused(sent, 3*time.Second, false)
		}
		testenv.Check(t, host.acquire(t.Context()))
		if waited := time.Since(sent); waited < 3*time.Second || host.window != 4 || host.spacing != leastSpacing {
			t.Errorf("waited %v; window %v, spacing %v", waited, host.window, host.spacing)
		}
	})
}
