package sheet

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
)

// firstLines returns the first lines of head that are neither blank nor comments,
// without the separators that they have in quotes.
func firstLines(head []byte) (lines [][]byte) {
	const enough = 200
	for line := range bytes.FieldsFuncSeq(head, scan.IsLineEnd) {
		first, _ := scan.CutField(line)
		if len(first) == 0 || len(first) == 1 && first[0] == '#' {
			continue
		}
		if bytes.IndexByte(line, '"') >= 0 {
			line = quoted.ReplaceAllFunc(line, withoutSeparators)
		}
		lines = append(lines, line)
		if len(lines) == enough {
			break
		}
	}
	return lines
}

var quoted = regexp.MustCompile(`"[^"]*"`)

// separators are in the order in which they are tried. The comma comes last, as it
// also stands in numbers and labels.
const separators = "\t;|,"

func withoutSeparators(text []byte) []byte {
	return slices.DeleteFunc(slices.Clone(text), func(c byte) bool { return c == '"' || strings.IndexByte(separators, c) >= 0 })
}

// A usage says how some lines use a character that may separate their cells.
type usage struct {
	separator     byte
	having, first int // how many lines have it, and the first that does
	usual         int // how often most of those have it
	even, header  int // how many lines have it just so often, and the first that does
}

func tally(lines [][]byte, separator byte) usage {
	u, counts, linesWith := usage{separator: separator}, make([]int, len(lines)), map[int]int{}
	for k, line := range lines {
		if bytes.IndexByte(bytes.TrimSpace(line), separator) < 0 {
			continue
		}
		n := bytes.Count(line, []byte{separator})
		u.having, counts[k] = u.having+1, n
		if linesWith[n]++; linesWith[n] >= u.even {
			u.usual, u.even = n, linesWith[n]
		}
	}
	u.first, u.header = slices.IndexFunc(counts, func(n int) bool { return n > 0 }), slices.Index(counts, u.usual)
	return u
}

// separatorOf returns the separator of cells in these lines, or 0 if they have none. It is the first
// that most lines have, unless another gives more lines as many cells as the header has. So a
// semicolon in a cell of each line does not split a file whose header and lines agree in their commas.
func separatorOf(lines [][]byte) byte {
	isMost := func(count int) bool { return 3*count > 2*len(lines) }
	var best usage
	for _, c := range []byte(separators) {
		u := tally(lines, c)
		if !isMost(best.having) && u.having > best.having || isMost(u.even) && u.even > best.even && u.header <= best.first {
			best = u
		}
	}
	return best.separator
}
