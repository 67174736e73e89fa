package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// linkedModules returns the modules that the program links on any system that it is released for.
func linkedModules(ctx context.Context) ([]part, error) {
	const template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
	modules := map[string]part{}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			list := exec.CommandContext(ctx, "go", "list", "-deps", "-f", template, "./cmd/siterank")
			list.Env, list.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
			packages, err := list.Output()
			if err != nil {
				return nil, fmt.Errorf("list the packages for %s/%s: %w", system, processor, err)
			}
			for line := range strings.Lines(string(packages)) {
				fields := strings.Split(strings.TrimSpace(line), "\t")
				name, root, folder := fields[0], fields[1], fields[2]
				files := slices.Concat(modules[name].files, licenceFiles(root, folder))
				modules[name] = part{name, root, slices.Compact(slices.Sorted(slices.Values(files)))}
			}
		}
	}
	return slices.SortedFunc(maps.Values(modules), func(a, b part) int { return strings.Compare(a.name, b.name) }), nil
}

var (
	licenceName = regexp.MustCompile(`(?i)^(un)?(licen[cs]e|copying|copyright|notice|patents|third.party)|-licen[cs]e$`)
	// notChosen is the other text of a module that lets its user choose, as FreeType does.
	notChosen = regexp.MustCompile(`(?i)^gpl|\.go$`)
)

// licenceFiles looks in a package's folder and those above it, as a package may have a licence of its own.
func licenceFiles(root, folder string) (files []string) {
	for ; strings.HasPrefix(folder, root); folder = filepath.Dir(folder) {
		paths, _ := filepath.Glob(filepath.Join(folder, "*")) // The pattern is valid.
		for _, path := range slices.DeleteFunc(paths, func(path string) bool { return !licenceName.MatchString(filepath.Base(path)) }) {
			files = append(files, filesAt(root, path)...)
		}
	}
	return files
}

// filesAt returns a file, or those in a folder of licences, by their paths from the root.
func filesAt(root, path string) (files []string) {
	paths, _ := filepath.Glob(filepath.Join(path, "*"))
	if paths == nil {
		paths = []string{path}
	}
	for _, path := range paths {
		if !notChosen.MatchString(filepath.Base(path)) {
			files = append(files, filepath.ToSlash(path[len(root)+1:]))
		}
	}
	return files
}
