package htmlscan

import "strings"

// holdsRawText leaves out noscript: to a crawler, which runs no scripts, that holds markup.
func holdsRawText(element string) bool {
	switch element {
	case "script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes", "plaintext":
		return true
	}
	return false
}

// rawTextEnd returns where an element's end tag starts.
func rawTextEnd(s, element string) int {
	if element == "plaintext" {
		return len(s)
	}
	// In a script, "<!--" and then "<script" hide one end tag, up to "-->".
	commentEnd, hidden := 0, false
	for i := 0; ; i++ {
		skip := strings.IndexByte(s[i:], '<')
		if skip < 0 {
			return len(s)
		}
		i += skip
		hidden = hidden && i < commentEnd
		switch rest := s[i+1:]; {
		case strings.HasPrefix(rest, "/") && startsWithName(rest[1:], element):
			if !hidden {
				return i
			}
			hidden = false
		case element != "script":
		case i < commentEnd:
			hidden = hidden || startsWithName(rest, element)
		case strings.HasPrefix(rest, "!--"):
			if commentEnd = i + 1 + strings.Index(rest, "-->"); commentEnd == i {
				commentEnd = len(s)
			}
		}
	}
}

func startsWithName(s, name string) bool {
	return len(s) > len(name) && class[s[len(name)]]&endsName != 0 && strings.EqualFold(s[:len(name)], name)
}
