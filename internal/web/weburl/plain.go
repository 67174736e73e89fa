package weburl

import "strings"

// plainByte marks the bytes that the URL standard copies unchanged into both a
// path and a query.
var plainByte = func() (table [256]bool) {
	for _, c := range []byte("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/?:@!$&()*+,;=%") {
		table[c] = true
	}
	return table
}()

// resolvePlain resolves ordinary links by joining strings, some fifty times
// faster than the standard's parser. It declines whatever is in doubt.
func (b *Base) resolvePlain(ref string) (string, bool) {
	ref, _, _ = strings.Cut(ref, "#")
	for i := range len(ref) {
		if !plainByte[ref[i]] {
			return "", false
		}
	}
	var prefix string
	switch {
	case ref == "":
		return b.url, true
	case ref[0] == '?':
		return b.path + ref, true
	case strings.HasPrefix(ref, "//"):
		return "", false
	case ref[0] == '/':
		prefix = b.origin
	case strings.HasPrefix(ref, "http://") || strings.HasPrefix(ref, "https://"):
		prefix = Origin(ref)
		if ref = ref[len(prefix):]; ref == "" || prefix != b.origin && !isPlainHost(Host(prefix)) {
			return "", false
		}
	case strings.Contains(ref, ":"):
		return "", false
	default:
		prefix, ref = b.climb(ref)
	}
	if hasDotSegment(ref) {
		return "", false
	}
	return prefix + ref, true
}

// climb applies the "./" and "../" at the start of a relative path.
func (b *Base) climb(ref string) (folder, rest string) {
	folder, ref = b.folder, strings.TrimPrefix(ref, "./")
	for ; strings.HasPrefix(ref, "../"); ref = ref[len("../"):] {
		if len(folder) > len(b.origin)+1 {
			folder = folder[:strings.LastIndexByte(folder[:len(folder)-1], '/')+1]
		}
	}
	return folder, ref
}

func hasDotSegment(path string) bool {
	return strings.HasPrefix(path, ".") || strings.Contains(path, "/.") ||
		strings.Contains(path, "%") && (strings.Contains(path, "%2e") || strings.Contains(path, "%2E"))
}

// isPlainHost accepts lower-case names that are neither numbers nor punycode.
func isPlainHost(host string) bool {
	for i := range len(host) {
		if c := host[i]; (c < 'a' || c > 'z') && (c < '0' || c > '9') && c != '.' && c != '-' {
			return false
		}
	}
	last := host[strings.LastIndexByte(host, '.')+1:]
	return last != "" && last[0] >= 'a' && !strings.Contains(host, "xn--")
}
