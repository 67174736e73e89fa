// Package testbrowser drives headless Chromium for tests. Any console error fails the test.
package testbrowser

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/siterank/siterank/internal/dev/testenv"
)

// Browser is one tab.
type Browser struct {
	t   *testing.T
	ctx context.Context
}

// Open starts Chromium, or skips the test where there is none.
func Open(t *testing.T) *Browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(1280, 900),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(time.Minute))
	ctx, timeUp := context.WithTimeout(context.Background(), 8*time.Minute)
	ctx, endProcess := chromedp.NewExecAllocator(ctx, options...)
	ctx, endTab := chromedp.NewContext(ctx)
	messages := chromedp.Console(ctx)
	var console sync.WaitGroup
	console.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			} else if message.Type == "error" || message.IsException() {
				t.Errorf("console: %v", message)
			}
		}
	})
	t.Cleanup(func() {
		endTab()
		endProcess()
		timeUp()
		console.Wait()
	})
	return &Browser{t, ctx}
}

func (b *Browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	testenv.Check(b.t, chromedp.Do(b.ctx, actions...))
}

func run[T any](b *Browser, action chromedp.Action[T]) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, action)
	testenv.Check(b.t, err)
	return value
}

// Go opens a URL.
func (b *Browser) Go(url string) { b.t.Helper(); b.do(chromedp.Navigate(url)) }

// Click clicks the first element that a selector finds, once there is one.
func (b *Browser) Click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// Type types into an element.
func (b *Browser) Type(selector, keys string) {
	b.t.Helper()
	b.do(chromedp.SendKeys(chromedp.CSS(selector), keys))
}

// Drag presses the mouse in the middle of an element, moves it by some pixels, and lets go.
func (b *Browser) Drag(selector string, right, down float64) {
	b.t.Helper()
	middle := Evaluate[[2]float64](b, fmt.Sprintf(`{
		const element = document.querySelector(%q);
		element.scrollIntoView({block: 'center'});
		const box = element.getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2];
	}`, selector))
	x, y := middle[0], middle[1]
	for _, event := range []input.DispatchMouseEventParams{
		{Type: "mousePressed", X: x, Y: y},
		{Type: "mouseMoved", X: x + right, Y: y + down},
		{Type: "mouseReleased", X: x + right, Y: y + down},
	} {
		event.Button = "left"
		_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, event)
		testenv.Check(b.t, err)
	}
}

// Upload chooses a file.
func (b *Browser) Upload(selector, path string) {
	b.t.Helper()
	b.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// Evaluate returns the value of a script.
func Evaluate[T any](b *Browser, script string) T {
	b.t.Helper()
	return run(b, chromedp.Evaluate[T](script))
}

// Await waits until the page shows each text.
func (b *Browser) Await(texts ...string) {
	b.t.Helper()
	for _, text := range texts {
		testenv.Eventually(b.t, fmt.Sprintf("the page shows %q", text), func() bool {
			return b.t.Failed() || strings.Contains(Evaluate[string](b, "document.body.innerText"), text)
		})
	}
}

// Look checks that the view fits a desk and a phone. If SITERANK_SCREENSHOTS
// names a folder, it saves a picture of each there, the phone's in the dark theme.
func (b *Browser) Look(name string) {
	b.t.Helper()
	for _, screen := range []struct {
		width int64
		theme string
	}{{390, "dark"}, {1280, "light"}} {
		_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia,
			emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: screen.theme}}})
		testenv.Check(b.t, err)
		b.do(chromedp.EmulateViewport(screen.width, 900), chromedp.Sleep(50*time.Millisecond))
		if width := Evaluate[int64](b, "document.documentElement.scrollWidth"); width > screen.width {
			b.t.Errorf("%s is %d pixels wide on a screen of %d", name, width, screen.width)
		}
		if folder := os.Getenv("SITERANK_SCREENSHOTS"); folder != "" {
			b.do(chromedp.Sleep(300 * time.Millisecond))
			picture := run(b, chromedp.FullScreenshot(100))
			testenv.Check(b.t, os.WriteFile(filepath.Join(folder, name+"-"+screen.theme+".png"), picture, 0o600))
		}
	}
}
