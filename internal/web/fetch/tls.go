package fetch

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"net/http"
)

const (
	mostFetchedIssuers = 3
	largestCertificate = 64 << 10
)

// browserTLS adds to Go's defaults what browsers still allow: key exchange by
// RSA, and a server that renegotiates.
func browserTLS(insecure bool, roots *x509.CertPool) *tls.Config {
	suites := []uint16{
		tls.TLS_RSA_WITH_AES_128_GCM_SHA256,
		tls.TLS_RSA_WITH_AES_256_GCM_SHA384,
		tls.TLS_RSA_WITH_AES_128_CBC_SHA,
		tls.TLS_RSA_WITH_AES_256_CBC_SHA,
	}
	for _, suite := range tls.CipherSuites() {
		suites = append(suites, suite.ID)
	}
	// The order of the list does not matter: Go always prefers the strongest.
	return &tls.Config{
		InsecureSkipVerify: insecure,
		RootCAs:            roots,
		CipherSuites:       suites,
		Renegotiation:      tls.RenegotiateFreelyAsClient,
	}
}

// incompleteChain returns a server's certificates if they led to no known authority, or else nil.
func incompleteChain(err error) []*x509.Certificate {
	failure, isCertificate := errors.AsType[*tls.CertificateVerificationError](err)
	_, isUnknown := errors.AsType[x509.UnknownAuthorityError](err)
	if !isCertificate || !isUnknown {
		return nil
	}
	return failure.UnverifiedCertificates
}

// completeChain downloads the issuers that a server left out, from the addresses
// in its certificates. If with them the chain leads to one of the system's roots,
// it returns those roots and the server's own certificate, whose name and dates
// are still checked at each handshake. Otherwise it returns nil.
func completeChain(ctx context.Context, client *http.Client, chain []*x509.Certificate) *x509.CertPool {
	leaf, issuers := chain[0], x509.NewCertPool()
	for _, sent := range chain[1:] {
		issuers.AddCert(sent)
	}
	lowest := leaf
	for range mostFetchedIssuers {
		issuer, err := issuerOf(ctx, client, lowest)
		if err != nil {
			return nil
		}
		issuers.AddCert(issuer)
		if _, err := leaf.Verify(x509.VerifyOptions{Intermediates: issuers}); err == nil {
			return systemRootsAnd(leaf)
		}
		lowest = issuer
	}
	return nil
}

func systemRootsAnd(leaf *x509.Certificate) *x509.CertPool {
	trusted, err := x509.SystemCertPool()
	if err != nil {
		trusted = x509.NewCertPool()
	}
	trusted.AddCert(leaf)
	return trusted
}

func issuerOf(ctx context.Context, client *http.Client, certificate *x509.Certificate) (*x509.Certificate, error) {
	if len(certificate.IssuingCertificateURL) == 0 {
		return nil, errors.New("the certificate does not say where its issuer is")
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, certificate.IssuingCertificateURL[0], nil)
	if err != nil {
		return nil, err
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, largestCertificate))
	if err = errors.Join(err, response.Body.Close()); err != nil {
		return nil, err
	}
	if block, _ := pem.Decode(data); block != nil {
		data = block.Bytes
	}
	return x509.ParseCertificate(data)
}
