package server

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"
)

const (
	policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; " +
		"base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
	cookieName = "siterank"
)

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// CheckAddress refuses to open the server to other machines without a token.
func CheckAddress(address, token string) error {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return fmt.Errorf("listen %q is not valid: give a host and a port, such as 127.0.0.1:8080", address)
	} else if !isLoopback(host) && token == "" {
		return fmt.Errorf("listening on %s would let anyone in: set SITERANK_TOKEN, or listen on 127.0.0.1", address)
	}
	return nil
}

func (s *Server) guard(next http.Handler) http.Handler {
	origins := http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": policy, "X-Content-Type-Options": "nosniff", "Referrer-Policy": "same-origin",
			"Cross-Origin-Resource-Policy": "same-origin", "Cache-Control": "no-store",
		} {
			w.Header().Set(name, value)
		}
		isData := strings.HasPrefix(r.URL.Path, "/api/") || r.URL.Path == "/metrics"
		asWrite := *r // another site may not read data either, as that can cost a solve
		asWrite.Method = http.MethodPost
		switch {
		// Without a token, only the name stands between us and a site that points its own at 127.0.0.1.
		case s.Token == "" && !isLoopback((&url.URL{Host: r.Host}).Hostname()):
			fail(w, refusal(http.StatusForbidden, "this server answers only to localhost: give it a token to use another name"))
		case origins.Check(r) != nil || isData && origins.Check(&asWrite) != nil:
			fail(w, refusal(http.StatusForbidden, "requests from other sites are refused"))
		case isData && !s.admits(r):
			w.Header().Set("WWW-Authenticate", "Bearer")
			fail(w, refusal(http.StatusUnauthorized, "give the token, as Authorization: Bearer TOKEN"))
		default:
			if r.Body = http.MaxBytesReader(w, r.Body, largestUpload); r.Method == http.MethodPost {
				_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(longestQuestion + time.Minute)) // every real writer can
			}
			next.ServeHTTP(w, r)
		}
	})
}

// digest is what the cookie holds, as a cookie goes to every port of a host.
func digest(token string) string {
	sum := sha256.Sum256([]byte("siterank session " + token))
	return hex.EncodeToString(sum[:])
}

func (s *Server) matches(given string) bool {
	return subtle.ConstantTimeCompare([]byte(given), []byte(digest(s.Token))) == 1
}

func (s *Server) admits(r *http.Request) bool {
	cookie, err := r.Cookie(cookieName)
	return s.Token == "" || s.matches(digest(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))) || err == nil && s.matches(cookie.Value)
}

type sessionState struct {
	Admitted bool `json:"admitted"`
}

func (s *Server) session(_ http.ResponseWriter, r *http.Request) (sessionState, error) {
	return sessionState{s.admits(r)}, nil
}

func (s *Server) signIn(w http.ResponseWriter, r *http.Request) (sessionState, error) {
	body, err := decode[struct{ Token string }](r)
	if err != nil {
		return sessionState{}, err
	} else if !s.matches(digest(body.Token)) {
		return sessionState{}, refusal(http.StatusUnauthorized, "that is not the token")
	}
	http.SetCookie(w, &http.Cookie{
		Name: cookieName, Value: digest(s.Token), Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode,
		Secure: r.Header.Get("X-Forwarded-Proto") == "https",
	})
	return sessionState{true}, nil
}

const longestQuestion = 2 * time.Minute

// question limits the requests that load a run or solve something.
func (s *Server) question(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.questions <- struct{}{}:
			defer func() { <-s.questions }()
		case <-time.After(15 * time.Second):
			fail(w, refusal(http.StatusServiceUnavailable, "the server is busy: try again shortly"))
			return
		case <-r.Context().Done():
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), longestQuestion)
		defer cancel()
		next.ServeHTTP(w, r.WithContext(ctx))
	})
}
