package main

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"mime"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// docSite is one of Debian's documentation packages.
type docSite struct{ name, pkg, folder string }

var (
	jdk  = docSite{"JDK", "openjdk-17-doc", "openjdk-17-jre-headless/api"}
	rust = docSite{"Rust", "rust-doc", "rust-doc/html"}
)

// folderOf downloads and unpacks a site, once, into the user's cache.
func (l *lab) folderOf(site docSite) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	root := filepath.Join(cache, "siterank-bench", site.pkg)
	folder := filepath.Join(root, "usr/share/doc", site.folder)
	if _, err := os.Stat(folder); err == nil {
		return folder, nil
	}
	unpack := l.command(nil, "sh", "-c", `mkdir -p "$2" && apt-get download "$1" && dpkg-deb -x "$1"_*.deb "$2"`, "sh", site.pkg, root)
	unpack.Dir = l.scratch
	_, err = output(unpack)
	return folder, err
}

// files holds a site in memory, so that its server costs both sides little.
type files map[string][]byte

func (l *lab) load(site docSite) (files, error) {
	folder, err := l.folderOf(site)
	if err != nil {
		return nil, err
	}
	loaded := files{}
	return loaded, fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			loaded["/"+name], err = os.ReadFile(filepath.Join(folder, name))
		}
		return err
	})
}

func (f files) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	body, found := f[name]
	if !found {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", mime.TypeByExtension(path.Ext(name)))
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	_, _ = w.Write(body) // a client may hang up on a file that it does not want
}

// generated is a graph of so many pages, each with a menu and random links.
type generated struct{ pages, menu, random int }

func (g generated) targets(page int) []int {
	rng := rand.New(rand.NewPCG(uint64(page), 1))
	var targets []int
	for i := range g.menu {
		targets = append(targets, i)
	}
	for range g.random {
		targets = append(targets, rng.IntN(g.pages))
	}
	return targets
}

// edgeList writes the site's links to a file.
func (l *lab) edgeList(g generated) (string, error) {
	var text []byte
	for page := range g.pages {
		for _, target := range g.targets(page) {
			text = fmt.Appendf(text, "%d\t%d\n", page, target)
		}
	}
	name := filepath.Join(l.scratch, "generated.tsv")
	return name, os.WriteFile(name, text, 0o600)
}

func serve(site http.Handler, latency time.Duration) *httptest.Server {
	return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(latency)
		site.ServeHTTP(w, r)
	}))
}
