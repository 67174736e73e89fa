package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/term"
)

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// writeFile writes to standard output if the path is empty or "-", and packs a
// .gz file. A file is replaced only once the new one is whole.
func (a *app) writeFile(path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(a.stdout)
	}
	if isDatabase(path) {
		return usagef("%s is a database, and was left as it is: name another file", path)
	}
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		draft = path // a device, a pipe or a link must stay what it is
	}
	file, err := os.Create(draft)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("write %s: %w", path, failure.Err)
	}
	if strings.HasSuffix(path, ".gz") {
		packed := gzip.NewWriter(file)
		err = errors.Join(write(packed), packed.Close())
	} else {
		err = write(file)
	}
	if err = errors.Join(err, file.Close()); draft == path {
		return err
	} else if err != nil {
		return errors.Join(err, os.Remove(draft))
	}
	return os.Rename(draft, path)
}

func isDatabase(path string) bool {
	const magic = "SQLite format 3"
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	head := make([]byte, len(magic))
	_, err = io.ReadFull(file, head)
	return errors.Join(err, file.Close()) == nil && string(head) == magic
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	second, otherErr := os.Stat(b)
	return err == nil && otherErr == nil && os.SameFile(first, second)
}

// writeNamed writes a file, and tells the user where that is.
func (a *app) writeNamed(what, path string, write func(io.Writer) error) error {
	err := a.writeFile(path, write)
	if err == nil && path != "" && path != "-" {
		a.note(what, path)
	}
	return err
}
