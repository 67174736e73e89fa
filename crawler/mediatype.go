package crawler

import (
	"net/http"
	"regexp"
	"strings"
)

var looksLikeHTML = regexp.MustCompile(`(?i)<(!doctype html|html|head|body|meta|title|a|p|div)[\s>]`)

const plainHTML, xhtml = "text/html", "application/xhtml+xml"

// mediaType trusts the header, as browsers do, and sniffs where it says nothing.
func mediaType(header http.Header, peek func() []byte) string {
	declared := essence(header.Get("Content-Type"))
	if declared == plainHTML { // The constant, as a part of the header would keep that in memory for each page.
		return plainHTML
	}
	if strings.Contains(declared, "/") && declared != "unknown/unknown" && declared != "*/*" {
		return declared
	}
	head := peek()
	sniffed := essence(http.DetectContentType(head))
	// The sniffer knows only some first tags, and none after a byte order mark.
	if (sniffed == "text/plain" || sniffed == "text/xml") && looksLikeHTML.Match(head) {
		return plainHTML
	}
	return sniffed
}

func essence(contentType string) string {
	if end := strings.IndexAny(contentType, ";,"); end >= 0 {
		contentType = contentType[:end]
	}
	return strings.ToValidUTF8(strings.ToLower(strings.TrimSpace(contentType)), "")
}
