package demosite

import (
	"context"
	"embed"
	"html/template"
	"io"
	"net"
	"net/http"
	"time"
)

//go:embed assets
var assets embed.FS

// asset takes a fixed name, so a missing file is a bug.
func asset(name string) string {
	content, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err)
	}
	return string(content)
}

var pageTemplate = template.Must(template.New("page").Parse(asset("page.html")))

// ServeHTTP answers one request.
func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if to, moved := s.redirects[r.URL.RequestURI()]; moved {
		http.Redirect(w, r, to, http.StatusMovedPermanently)
		return
	}
	if file, found := s.files[r.URL.Path]; found {
		w.Header().Set("Content-Type", file[0])
		_, _ = io.WriteString(w, file[1])
		return
	}
	a := s.pages[r.URL.Path]
	if a == nil {
		http.NotFound(w, r)
		return
	}
	view := struct {
		Title        string
		Paragraphs   []string
		Menu, Links  []link
		Ads, App     template.HTML
		Bare, IsList bool
	}{Menu: s.menu, Ads: a.ads, App: a.app, Bare: a.bare, IsList: a.isList, Title: a.title, Paragraphs: a.paragraphs, Links: a.links}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(max(a.status, http.StatusOK))
	_ = pageTemplate.Execute(w, view) // fails only when the client has gone
}

// Serve starts the site on loopback, with a delay before each answer. It takes
// the same port each time if it can, so that two runs can be compared.
func Serve(ctx context.Context, latency time.Duration) (url string, stop func() error, err error) {
	var config net.ListenConfig
	listener, err := config.Listen(ctx, "tcp", "127.0.0.1:8585")
	if err != nil {
		if listener, err = config.Listen(ctx, "tcp", "127.0.0.1:0"); err != nil {
			return "", nil, err
		}
	}
	return "http://" + listener.Addr().String() + "/", serveSlowly(listener, New(), latency), nil
}

func serveSlowly(listener net.Listener, handler http.Handler, latency time.Duration) (stop func() error) {
	server := &http.Server{
		ReadHeaderTimeout: time.Minute,
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			time.Sleep(latency)
			handler.ServeHTTP(w, r)
		}),
	}
	go func() { _ = server.Serve(listener) }() // It ends when it is stopped.
	return server.Close
}
