//go:debug x509usefallbackroots=1

package crawler

import (
	"bufio"
	"cmp"
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

// authority is a certificate and its key.
type authority struct {
	*x509.Certificate
	key *ecdsa.PrivateKey
}

// issue makes a certificate for 127.0.0.1, which can sign others too. Without a signer it signs itself.
func issue(name string, signer *authority, issuerURL string) *authority {
	key, _ := ecdsa.GenerateKey(elliptic.P256(), rand.Reader) // It never fails.
	own := &authority{key: key, Certificate: &x509.Certificate{
		Subject:               pkix.Name{CommonName: name},
		NotAfter:              time.Now().Add(time.Hour),
		IsCA:                  true,
		BasicConstraintsValid: true,
		IPAddresses:           []net.IP{net.IPv4(127, 0, 0, 1)},
		IssuingCertificateURL: strings.Fields(issuerURL),
	}}
	signer = cmp.Or(signer, own)
	der, err := x509.CreateCertificate(rand.Reader, own.Certificate, signer.Certificate, key.Public(), signer.key)
	if err == nil {
		own.Certificate, err = x509.ParseCertificate(der)
	}
	if err != nil {
		panic(err)
	}
	return own
}

// trustedRoot stands in for the system's roots, in every test of this package.
var trustedRoot = issue("root", nil, "")

func trustOnlyTheTestRoot() {
	roots := x509.NewCertPool()
	roots.AddCert(trustedRoot.Certificate)
	x509.SetFallbackRoots(roots)
}

func serveTLS(t *testing.T, config *tls.Config, handler http.Handler) *Server {
	server := httptest.NewUnstartedServer(handler)
	server.TLS, server.EnableHTTP2, server.Config.ErrorLog = config, true, log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)
	return &Server{Server: server}
}

func insecure(c *Config) { c.Insecure = true }

func TestAMissingIntermediateIsFetchedAndStillVerified(t *testing.T) {
	crawlUnder := func(root *authority, host string) *crawled {
		middle := issue("middle", root, "")
		issuer := Serve(t, Routes{"/middle.der": File("application/pkix-cert", string(middle.Raw))})
		own := issue("site", middle, issuer.URL+"/middle.der")
		config := &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{own.Raw}, PrivateKey: own.key}}}
		server := serveTLS(t, config, Serve(t, Routes{"/": Links("/a"), "/a": leaf}))
		return tryCrawl(t, server, func(c *Config) { c.URL = strings.Replace(c.URL, "127.0.0.1", host, 1) })
	}
	crawlUnder(trustedRoot, "127.0.0.1").wantWhole(2)
	wantText(t, fmt.Sprint(crawlUnder(issue("stranger", nil, ""), "127.0.0.1").err), "untrusted certificate")
	wantText(t, fmt.Sprint(crawlUnder(trustedRoot, "localhost").err), "untrusted certificate")
}

func TestOldTLSIsCrawledOrNamed(t *testing.T) {
	site := Serve(t, Routes{"/": Links("/a"), "/a": leaf})
	rsaOnly := &tls.Config{MaxVersion: tls.VersionTLS12, CipherSuites: []uint16{tls.TLS_RSA_WITH_AES_128_GCM_SHA256}, NextProtos: []string{"http/1.1"}}
	tryCrawl(t, serveTLS(t, rsaOnly, site), insecure).wantWhole(2)

	ancient := serveTLS(t, &tls.Config{MinVersion: tls.VersionTLS10, MaxVersion: tls.VersionTLS10}, site)
	for _, server := range []*Server{ancient, Serve(t, Routes{"/robots.txt": Redirect(ancient.URL), "/": Redirect(ancient.URL)})} {
		said := fmt.Sprint(tryCrawl(t, server, insecure).err)
		if wantText(t, said, "TLS failed", "version"); strings.Contains(said, "robots") {
			t.Errorf("robots.txt is blamed: %s", said)
		}
	}
}

// Go's own server cannot renegotiate, so OpenSSL's is the peer.
func TestAServerMayRenegotiate(t *testing.T) {
	if _, err := exec.LookPath("openssl"); err != nil {
		t.Skip("openssl is not installed")
	}
	own := issue("site", trustedRoot, "")
	key, err := x509.MarshalPKCS8PrivateKey(own.key)
	testenv.Check(t, err)
	file := filepath.Join(t.TempDir(), "site.pem")
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: own.Raw}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	testenv.Check(t, os.WriteFile(file, both, 0o600))

	server := exec.CommandContext(t.Context(), "openssl", "s_server", "-accept", "127.0.0.1:0", "-cert", file, "-tls1_2", "-msg")
	input, inputErr := server.StdinPipe()
	output, outputErr := server.StdoutPipe()
	testenv.Check(t, errors.Join(inputErr, outputErr, server.Start()))
	t.Cleanup(func() { _ = server.Wait() }) // The context has killed it.
	lines := bufio.NewScanner(output)
	await := func(pattern string) string {
		for lines.Scan() {
			if match := regexp.MustCompile(pattern).FindString(lines.Text()); match != "" {
				return match
			}
		}
		return ""
	}
	address := await(`127\.0\.0\.1:\d+`)
	go func() {
		await("^GET /")
		fmt.Fprintln(input, "r") // This is its command to renegotiate.
		await("^>>>.*Finished")
		fmt.Fprint(input, "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: 8\r\n\r\n<title>A")
	}()
	c := tryCrawl(t, nowhere, func(c *Config) { c.URL, c.IgnoreRobots, c.SkipSitemaps = "https://"+address, true, true })
	if c.err != nil || c.Pages[0].Title != "A" {
		t.Errorf("error %v", c.err)
	}
}

// mutable is a connection that can be made to swallow what is written to it.
type mutable struct {
	net.Conn
	isMuted *atomic.Bool
}

func (c mutable) Write(p []byte) (int, error) {
	if c.isMuted.Load() {
		return len(p), nil
	}
	return c.Conn.Write(p)
}

func TestASilentHTTP2ConnectionIsReplaced(t *testing.T) {
	t.Parallel()
	var isMuted atomic.Bool
	server := serveTLS(t, nil, Serve(t, sections(func(r *http.Request) http.HandlerFunc {
		if r.URL.Path == "/s3" {
			isMuted.Store(true)
		}
		return nil
	})))
	var dials atomic.Int32
	tryCrawl(t, server, insecure, func(c *Config) {
		c.Timeout = 4 * time.Second
		c.network.Dial = func(ctx context.Context, network, address string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(ctx, network, address)
			if dials.Add(1) == 1 && err == nil {
				conn = mutable{conn, &isMuted}
			}
			return conn, err
		}
	}).wantWhole(sectionPages)
	if dials.Load() < 2 {
		t.Error("the first connection never went silent")
	}
}
