package plot

import (
	"encoding/xml"
	"strings"
	"unicode"
	"unicode/utf8"
)

// printable replaces what XML cannot hold, and what would hide or reorder text.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsPrint(r):
			return r
		}
		return utf8.RuneError
	}, text)
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(printable(text))) // a Builder never fails
	return b.String()
}

// textWidth estimates the width of text in pixels. The viewer picks the font, so
// the figures are those of a wide one, in hundredths of the font size.
func textWidth(text string, size int) float64 {
	hundredths := 0
	for _, r := range text {
		switch {
		case r >= utf8.RuneSelf || strings.ContainsRune("MWmw@%", r):
			hundredths += 112
		case unicode.IsUpper(r) || strings.ContainsRune("#&+<=>^~", r):
			hundredths += 85
		case strings.ContainsRune(" .,ijlt()", r):
			hundredths += 48
		default:
			hundredths += 71
		}
	}
	return float64(hundredths*size) / 100
}

// shorten takes the middle out of text until it fits, since names often differ only
// at one end.
func shorten(text string, size int, room float64) string {
	if textWidth(text, size) <= room {
		return text
	}
	runes, short := []rune(text), ""
	for keep := 0; 2*keep < len(runes); keep++ {
		longer := string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
		if textWidth(longer, size) > room {
			break
		}
		short = longer
	}
	return short
}
