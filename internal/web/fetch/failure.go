package fetch

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"syscall"
	"time"
)

// Cause sorts the ways in which a request fails.
type Cause int

// The causes.
const (
	Other Cause = iota
	NoSuchHost
	Refused
	TimedOut
	Dropped
	BadCertificate
	NotTLS
	Forbidden
	BadTLS
	TooLarge
)

// Failure is a network error in a few plain words.
type Failure struct {
	Cause Cause
	text  string
	err   error
}

func (f *Failure) Error() string { return f.text }
func (f *Failure) Unwrap() error { return f.err }

// CauseOf returns the cause of an error from this package.
func CauseOf(err error) Cause {
	if failure, ok := errors.AsType[*Failure](err); ok {
		return failure.Cause
	}
	return Other
}

// Unreachable reports that an error is the host's, and any URL there would meet it.
func Unreachable(err error) bool {
	cause := CauseOf(err)
	return cause != Other && cause != TimedOut && cause != Dropped
}

// explain turns an error of net/http into a [Failure].
func explain(err error, timeout time.Duration) error {
	if known, ok := errors.AsType[*Failure](err); ok {
		return known
	}
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err
	}
	lookup, isLookup := errors.AsType[*net.DNSError](err)
	certificate, isCertificate := errors.AsType[*tls.CertificateVerificationError](err)
	_, isPlainText := errors.AsType[tls.RecordHeaderError](err)
	switch {
	case isLookup && lookup.IsNotFound:
		return &Failure{NoSuchHost, "no host is named " + lookup.Name, err}
	case isLookup:
		return &Failure{Dropped, "the name " + lookup.Name + " could not be looked up", err}
	case errors.Is(err, context.DeadlineExceeded) || strings.Contains(err.Error(), "TLS handshake timeout"):
		return &Failure{TimedOut, fmt.Sprintf("timed out after %v", timeout), err}
	case errors.Is(err, syscall.ECONNREFUSED):
		return &Failure{Refused, "connection refused", err}
	case isCertificate:
		return &Failure{BadCertificate, "untrusted certificate: " + strings.TrimPrefix(certificate.Err.Error(), "x509: "), err}
	case isPlainText || errors.Is(err, http.ErrSchemeMismatch):
		return &Failure{NotTLS, "the server does not speak https", err}
	case strings.Contains(err.Error(), "tls: ") && !strings.Contains(err.Error(), "closed connection"):
		_, detail, _ := strings.Cut(err.Error(), "tls: ") // crypto/tls exports no type for most of its errors.
		return &Failure{BadTLS, "TLS failed: " + detail, err}
	case strings.Contains(err.Error(), "connection lost"):
		return &Failure{Dropped, "the HTTP/2 connection went silent", err}
	case isDropped(err):
		return &Failure{Dropped, "connection dropped", err}
	}
	return &Failure{Other, err.Error(), err}
}

func isDropped(err error) bool {
	_, isSocket := errors.AsType[*net.OpError](err)
	// net/http exports no type for HTTP/2's errors, or for a closed idle connection.
	text := err.Error()
	return isSocket || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		strings.Contains(text, "stream error") || strings.Contains(text, "GOAWAY") || strings.Contains(text, "closed idle") ||
		strings.Contains(text, "closed connection")
}
