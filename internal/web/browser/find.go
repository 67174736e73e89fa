package browser

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
)

// commands are in the order of preference. A headless shell needs a third of the processor time of a whole browser.
var commands = []string{
	"chromium-headless-shell", "chrome-headless-shell", "headless_shell", "chromium", "chromium-browser",
	"google-chrome-stable", "google-chrome", "chrome", "microsoft-edge-stable", "microsoft-edge", "msedge",
}

// ErrNone is returned on a machine without a browser.
var ErrNone = errors.New("--render and --layout need a browser, and none was found: " +
	"install Chromium, Chrome or Edge (on Debian: apt install chromium-headless-shell), or name one with --browser")

// Find returns the path of the browser that was given, or else of one that is installed.
func Find(given string) (string, error) {
	if given != "" {
		path, err := exec.LookPath(given)
		if err != nil {
			return "", fmt.Errorf("browser %q cannot be run (%w): install Chromium, Chrome or Edge, and give its program to --browser",
				given, errors.Unwrap(err))
		}
		return path, nil
	}
	for _, candidate := range slices.Concat(commands, installedApplications()) {
		if path, err := exec.LookPath(candidate); err == nil {
			return path, nil
		}
	}
	return "", ErrNone
}

// installedApplications lists where macOS and Windows keep browsers, which is outside the PATH.
func installedApplications() (paths []string) {
	switch runtime.GOOS {
	case "darwin":
		for _, name := range []string{"Chromium", "Google Chrome", "Microsoft Edge"} {
			paths = append(paths, filepath.Join("/Applications", name+".app", "Contents/MacOS", name))
		}
	case "windows":
		programs := []string{`Chromium\Application\chrome.exe`, `Google\Chrome\Application\chrome.exe`, `Microsoft\Edge\Application\msedge.exe`}
		for _, program := range programs {
			for _, variable := range []string{"ProgramFiles", "ProgramFiles(x86)", "LocalAppData"} {
				if folder := os.Getenv(variable); folder != "" {
					paths = append(paths, filepath.Join(folder, program))
				}
			}
		}
	}
	return paths
}
