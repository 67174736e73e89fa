package browser

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"
)

// flags are a browser's command line. An empty value makes a switch.
type flags map[string]string

// leftOut is the value that takes a flag away again.
const leftOut = "-"

// noNetwork leaves the browser no way out but through our answers. The first rule also
// stops connections to IP addresses. WebRTC sends UDP without asking the resolver.
var noNetwork = flags{
	"host-resolver-rules":             "MAP * ~NOTFOUND",
	"no-proxy-server":                 "",
	"webrtc-ip-handling-policy":       "disable_non_proxied_udp",
	"force-webrtc-ip-handling-policy": "disable_non_proxied_udp",
}

var working = flags{
	"headless": "", "hide-scrollbars": "", "mute-audio": "", "no-first-run": "", "no-default-browser-check": "",
	"disable-background-networking": "", "disable-component-update": "", "disable-sync": "", "disable-quic": "",
	"disable-extensions": "", "disable-default-apps": "", "disable-breakpad": "", "disable-dev-shm-usage": "",
	"password-store": "basic", "use-mock-keychain": "", "block-new-web-contents": "",

	// A tab that is not in front must still run its timers.
	"disable-background-timer-throttling": "", "disable-backgrounding-occluded-windows": "", "disable-renderer-backgrounding": "",
	"disable-ipc-flooding-protection": "", "disable-hang-monitor": "",

	// Nothing is kept for going back, and a tab's next page takes over its frame, which saves processor time.
	"disable-features": "BackForwardCache,RenderDocument,PaintHolding,Translate,MediaRouter,OptimizationHints,HttpsUpgrades," +
		"Prerender2,WebRtcHideLocalIpsWithMdns,SpareRendererForSitePerProcess",
	// The network service has nothing to do, and needs no process of its own.
	"enable-features": "NetworkServiceInProcess2",
	"disable-gpu":     "", "disable-software-rasterizer": "",

	// A request must come after its element, or we could not tell whether that stands in a slot.
	"blink-settings": "doHtmlPreloadScanning=false",
	// A page that takes more memory than this crashes its own tab.
	"js-flags": "--max-old-space-size=512",
}

// process is a running browser.
//
// It is driven through a pipe, which closes however siterank ends. The browser then ends too.
type process struct {
	// ctx ends when the process does.
	ctx  context.Context
	stop func()
	// sandboxOff says why the sandbox could not be used, if so.
	sandboxOff string
}

// launch keeps the sandbox on wherever the browser starts with it.
func launch(ctx context.Context, path string, overrides flags) (*process, error) {
	whyOff := "it cannot run as root"
	if os.Geteuid() != 0 {
		p, err := launchOnce(ctx, path, overrides, true)
		if err == nil || !blamesSandbox.MatchString(err.Error()) {
			return p, explainLaunch(path, err)
		}
		whyOff = "this system does not allow one, as is usual in a container"
	}
	p, err := launchOnce(ctx, path, overrides, false)
	if err != nil {
		return nil, explainLaunch(path, err)
	}
	p.sandboxOff = whyOff
	return p, nil
}

var blamesSandbox = regexp.MustCompile(`(?i)sandbox|namespace`)

func launchOnce(ctx context.Context, path string, overrides flags, withSandbox bool) (*process, error) {
	const longestStart = time.Minute
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.Flag("no-sandbox", !withSandbox)}
	for _, set := range []flags{working, noNetwork, overrides} {
		for name, value := range set {
			options = append(options, optionFor(name, value))
		}
	}
	allocator, endProcess := chromedp.NewExecAllocator(context.Background(), options...)
	root, endRoot := chromedp.NewContext(allocator, chromedp.WithRuntimeDisabled())
	p := &process{ctx: root, stop: sync.OnceFunc(func() {
		endRoot()
		endProcess()
	})}

	ctx, cancel := context.WithTimeout(ctx, longestStart)
	defer cancel()
	defer context.AfterFunc(ctx, p.stop)()
	if _, err := chromedp.CallBrowser(root, cdpbrowser.GetVersion, cdp.Empty{}); err != nil {
		p.stop()
		return nil, cmp.Or(ctx.Err(), err)
	}
	return p, nil
}

func optionFor(name, value string) chromedp.ExecAllocatorOption {
	if value == "" || value == leftOut {
		return chromedp.Flag(name, value == "")
	}
	return chromedp.Flag(name, value)
}

// explainLaunch keeps the last line of what the browser printed. It accepts nil.
func explainLaunch(path string, err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	text := strings.TrimSpace(err.Error())
	lastLine := text[strings.LastIndexByte(text, '\n')+1:]
	return fmt.Errorf("the browser %s did not start (%.300s): name a Chromium, Chrome or Edge with --browser", path, strings.TrimSuffix(lastLine, ":"))
}

func (p *process) isLost() bool {
	select {
	case <-chromedp.FromContext(p.ctx).Browser.LostConnection:
		return true
	default:
		return p.ctx.Err() != nil
	}
}
