package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/siterank/siterank/store"
)

// openStore opens the database once; the app closes it.
func (a *app) openStore(ctx context.Context) (*store.Store, error) {
	if a.store != nil {
		return a.store, nil
	}
	location, err := a.databaseLocation()
	if err != nil {
		return nil, err
	}
	if a.store, err = store.Open(ctx, location); err != nil {
		return nil, err
	}
	a.toClose = append(a.toClose, a.store)
	if format := a.store.UpgradedFrom(); format > 0 {
		a.note("note", fmt.Sprintf("the database was upgraded from format %d, so earlier releases can no longer open it", format))
	}
	return a.store, nil
}

func (a *app) databaseLocation() (string, error) {
	if location := cmp.Or(a.database, os.Getenv("SITERANK_DB")); location != "" {
		return location, nil
	}
	return defaultDatabase()
}

// defaultDatabase is for when no flag, variable or config file names one.
func defaultDatabase() (string, error) {
	if folder := os.Getenv("SITERANK_DATA"); folder != "" {
		return filepath.Join(folder, "siterank.db"), nil
	}
	folder, err := dataFolder()
	if err != nil {
		return "", fmt.Errorf("find your data folder: %w; name a database with --db", err)
	}
	return filepath.Join(folder, "siterank", "siterank.db"), nil
}

func dataFolder() (string, error) {
	if folder := os.Getenv("XDG_DATA_HOME"); folder != "" {
		return folder, nil
	}
	switch runtime.GOOS {
	case "windows":
		return os.UserCacheDir() // %LocalAppData%
	case "darwin":
		return os.UserConfigDir() // ~/Library/Application Support
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

// useScratchDatabase is for work that needs a database, and is to leave nothing behind.
func (a *app) useScratchDatabase() error {
	folder, err := os.MkdirTemp("", "siterank")
	a.database, a.scratch = filepath.Join(folder, "scratch.db"), folder
	return err
}
