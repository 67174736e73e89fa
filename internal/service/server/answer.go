package server

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/store"
)

// statusError is an error that knows its HTTP status.
type statusError struct {
	status int
	error
}

func refusal(status int, format string, args ...any) error {
	return statusError{status, fmt.Errorf(format, args...)}
}

func badRequest(err error) error {
	if err == nil {
		return nil
	}
	return statusError{http.StatusBadRequest, err}
}

// answer turns a function's result into JSON.
func answer[T any](handle func(http.ResponseWriter, *http.Request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if result, err := handle(w, r); err != nil {
			fail(w, err)
		} else {
			send(w, http.StatusOK, result)
		}
	}
}

func send[T any](w http.ResponseWriter, status int, value T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // fails only when the client has gone
}

// fail is the one place where errors become statuses.
func fail(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	_, isInput := errors.AsType[analysis.InputError](err)
	switch known, isKnown := errors.AsType[statusError](err); {
	case isKnown:
		status = known.status
	case isInput || errors.Is(err, run.ErrNoKinds):
		status = http.StatusBadRequest
	case errors.Is(err, store.ErrNoRun) || errors.Is(err, campaign.ErrNone):
		status = http.StatusNotFound
	case errors.Is(err, job.ErrBusy) || errors.Is(err, history.ErrEmptyRun):
		status = http.StatusConflict
	case errors.Is(err, context.DeadlineExceeded):
		status, err = http.StatusServiceUnavailable, errors.New("that took too long here: use the command line")
	}
	send(w, status, map[string]string{"error": err.Error()})
}

func decode[T any](r *http.Request) (body T, err error) {
	data, err := io.ReadAll(r.Body)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return body, refusal(http.StatusRequestEntityTooLarge, "the request is larger than %d MiB: use the command line", largestUpload>>20)
	} else if err != nil {
		return body, badRequest(err)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&body)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(wrong.Field, "the body"), wrong.Value)
	} else if err == nil && decoder.More() {
		err = errors.New("text follows it")
	}
	if err != nil {
		return body, refusal(http.StatusBadRequest, "the request is not the JSON expected: %w", err)
	}
	return body, nil
}

// window is the part of a list that a request asks for.
type window struct{ offset, limit int }

func number(r *http.Request, name string, standard, least, most int) (int, error) {
	if !r.URL.Query().Has(name) {
		return standard, nil
	}
	value, err := strconv.Atoi(r.URL.Query().Get(name))
	if err != nil || value < least || value > most {
		return 0, refusal(http.StatusBadRequest, "%s must be a whole number from %d to %d", name, least, most)
	}
	return value, nil
}

func windowOf(r *http.Request) (window, error) {
	offset, err := number(r, "offset", 0, 0, 1<<30)
	limit, limitErr := number(r, "limit", 100, 1, 10_000)
	return window{offset, limit}, cmp.Or(err, limitErr)
}

// cut returns a list's window, and points a Link header at the next while there is more.
func cut[T any](w http.ResponseWriter, r *http.Request, at window, list []T) []T {
	end := at.offset + at.limit
	if end < len(list) {
		linkNext(w, r, "offset", int64(end))
	}
	return list[min(at.offset, len(list)):min(end, len(list))]
}

func linkNext(w http.ResponseWriter, r *http.Request, name string, value int64) {
	query := r.URL.Query()
	query.Set(name, strconv.FormatInt(value, 10))
	w.Header().Set("Link", fmt.Sprintf(`<%s?%s>; rel="next"`, r.URL.EscapedPath(), query.Encode()))
}

// textParameter refuses what no name can hold, and what PostgreSQL would not take.
func textParameter(r *http.Request, name string) (string, error) {
	text := r.URL.Query().Get(name)
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return "", refusal(http.StatusBadRequest, "%s must be text in UTF-8, without NUL", name)
	}
	return text, nil
}

// download sends a file for the browser to save.
func download(w http.ResponseWriter, contentType, name string, write func(io.Writer) error) {
	w.Header().Set("Content-Type", contentType+"; charset=utf-8")
	w.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", name))
	_ = write(w) // It fails only when the client has gone.
}
