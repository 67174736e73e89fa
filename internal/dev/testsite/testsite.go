// Package testsite serves small sites on loopback for tests.
package testsite

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
)

// Routes maps a path, with any query, to its handler. "*" takes the rest, and
// without it the rest is not found.
type Routes map[string]http.HandlerFunc

// Server is a running site.
type Server struct {
	*httptest.Server
	mu        sync.Mutex
	routes    Routes
	requested []string
}

// Serve starts a site that stops when the test ends.
func Serve(tb testing.TB, routes Routes) *Server {
	tb.Helper()
	s := &Server{routes: routes}
	s.Server = httptest.NewServer(s)
	tb.Cleanup(s.Close)
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	s.requested = append(s.requested, r.RequestURI)
	handler := s.routes[r.RequestURI]
	if handler == nil && r.RequestURI != "/robots.txt" && r.RequestURI != "/sitemap.xml" {
		handler = s.routes["*"]
	}
	s.mu.Unlock()
	if handler == nil {
		handler = http.NotFound
	}
	handler(w, r)
}

// Set changes a route while the site runs.
func (s *Server) Set(path string, handler http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.routes[path] = handler
}

// Requested returns the requests so far, as they were written on the wire.
func (s *Server) Requested() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requested)
}

// Count returns how often a path was requested.
func (s *Server) Count(path string) int {
	return len(slices.DeleteFunc(s.Requested(), func(p string) bool { return p != path }))
}

// File answers with a body of the given type; an empty type sends no header.
func File(contentType, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if w.Header()["Content-Type"] = nil; contentType != "" {
			w.Header().Set("Content-Type", contentType)
		}
		_, _ = io.WriteString(w, body)
	}
}

// HTML answers with a page.
func HTML(body string) http.HandlerFunc { return File("text/html", body) }

// Links answers with a page of links.
func Links(refs ...string) http.HandlerFunc {
	var body strings.Builder
	for _, ref := range refs {
		fmt.Fprintf(&body, `<a href="%s">to %[1]s</a>`, ref)
	}
	return HTML(body.String())
}

// Redirect answers 301 with the location exactly as given.
func Redirect(location string) http.HandlerFunc {
	return WithHeader("Location", location, Status(http.StatusMovedPermanently))
}

// Status answers with a status alone.
func Status(status int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }
}

// WithHeader adds a header to a handler's answer.
func WithHeader(name, value string, next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Add(name, value)
		next(w, r)
	}
}

// Tangle returns a seeded random site in which some paths redirect, also in
// chains and loops, and some are missing.
func Tangle(seed uint64, paths int) Routes {
	rng := rand.New(rand.NewPCG(seed, 0))
	anywhere := func() string { return fmt.Sprint("/", rng.IntN(paths)) }
	routes := Routes{"/": Links(anywhere(), anywhere(), anywhere(), anywhere(), anywhere(), anywhere())}
	for i := range paths {
		switch path, kind := fmt.Sprint("/", i), rng.IntN(10); {
		case kind < 3:
			routes[path] = Redirect(anywhere())
		case kind < 9:
			routes[path] = Links("/", anywhere(), anywhere(), anywhere(), anywhere())
		}
	}
	return routes
}
