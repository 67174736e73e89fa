package weburl

import (
	"path"
	"slices"
	"strings"
)

var fileEndings = strings.Fields(`jpg jpeg png gif webp avif svg ico bmp tif tiff heic mp3 mp4 m4a m4v mov avi webm ogg wav
	pdf doc docx xls xlsx ppt pptx odt ods rtf csv txt epub ics xml json rss css js woff woff2 ttf zip gz tgz rar 7z dmg exe apk`)

// NamesAFile guesses from its ending that a URL or a path leads to no web page. It is for when no answer is at hand.
func NamesAFile(url string) bool {
	if strings.Contains(url, "://") {
		url = Path(url)
	}
	url, _, _ = strings.Cut(url, "?")
	ending := strings.TrimPrefix(path.Ext(url), ".")
	return strings.HasPrefix(url, "/") && slices.Contains(fileEndings, strings.ToLower(ending))
}
