package sheet

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
)

// StartsTable reports whether head starts with a header and with lines of as many
// cells. Numbers between tabs may be another layout, and two columns may be anything,
// so their header has to start with an empty cell or a usual word.
func StartsTable(head []byte) bool {
	lines := firstLines(head)
	separator := []byte{separatorOf(lines)}
	if len(lines) < 2 || separator[0] == 0 {
		return false
	}
	marks := bytes.Count(lines[len(lines)/2], separator)
	even := slices.DeleteFunc(slices.Clone(lines), func(line []byte) bool {
		first, _ := scan.CutField(line)
		return bytes.Count(line, separator) != marks || len(first) == 0 || scan.IsComment(first) && !scan.Is(first, "c")
	})
	if marks == 0 || len(even) < 2 || 2*len(even) <= len(lines) || !bytes.Contains(lines[len(lines)-1], separator) {
		return false
	}
	corner := func(line []byte) []byte {
		cell, _, _ := bytes.Cut(line, separator)
		return bytes.TrimSpace(cell)
	}
	hasLabels := slices.ContainsFunc(even[1:], func(line []byte) bool { return len(corner(line)) > 0 && !scan.LooksNumeric(corner(line)) })
	first := corner(even[0])
	usual := len(first) == 0 || HeadsLabels(string(first)) || SiteWords.Matches(string(first))
	return !scan.LooksNumeric(first) && len(corner(even[1])) > 0 && (usual || marks > 1 && (separator[0] != '\t' || hasLabels))
}

// headerAt returns the position of the header among the first records. Titles have one
// cell, or fewer than a header that follows before any data.
func headerAt(first []Record) (at int) {
	for at+1 < len(first) && first[at].Filled() == 1 && (first[at].Cells[0] != "" || first[at+1].Filled() > 2) {
		at++
	}
	const mostTitles = 5
	for k, last := at+1, min(at+mostTitles, len(first)-1); k <= last; k++ {
		r := first[k]
		isData := r.Cells[0] != "" && !HeadsLabels(r.Cells[0]) && slices.ContainsFunc(r.Cells[1:], isValue)
		if isData {
			break
		}
		endsUnnamed := first[at].Filled() > 2 && r.Extent() == first[at].Extent()+1 && r.Extent() <= len(first[at].Cells) && slices.ContainsFunc(r.Cells, isValue)
		if r.Extent() > first[at].Extent() && !endsUnnamed || ClientWords.Matches(r.Cell(0)) && SiteWords.Matches(r.Cell(1)) && !HeadsLabels(first[at].Cells[0]) {
			at = k
		}
	}
	return at
}

func isValue(cell string) bool { return cell != "" && KindOf(cell) != Text }

// lacksCorner reports whether the header has no cell above the labels, as R writes it.
// Fewer than three columns could be a header over lines with a decimal comma.
func lacksCorner(h Record, body []Record) bool {
	width := h.Extent() + 1
	if width <= 3 || h.Cells[0] == "" || !slices.ContainsFunc(body, func(r Record) bool { return r.Extent() == width }) ||
		slices.ContainsFunc(body, func(r Record) bool { return len(r.Cells) != width }) {
		return false
	}
	if len(h.Cells) == width { // a spreadsheet has filled the header up, or the last column has no heading
		return !slices.ContainsFunc(h.Cells, HeadsLabels) && hasLabelsFirst(body)
	}
	return !HeadsLabels(h.Cells[0]) || body[0].Cells[0] == "1" && body[len(body)-1].Cells[0] == strconv.Itoa(len(body))
}

// hasLabelsFirst reports whether each line starts with a label of its own, and has no other text.
func hasLabelsFirst(lines []Record) bool {
	seen := map[string]bool{}
	for _, r := range lines {
		if !isText(r.Cells[0]) || seen[r.Cells[0]] || slices.ContainsFunc(r.Cells[1:], isText) {
			return false
		}
		seen[r.Cells[0]] = true
	}
	return true
}

func isText(cell string) bool { return KindOf(cell) == Text }

// namesUnits reports whether a line has only units such as "km", "$" or "[m]", and dashes for none.
func namesUnits(r Record) bool {
	return KindOf(r.Cells[0]) == Missing && !slices.ContainsFunc(r.Cells, func(cell string) bool {
		unit := strings.Trim(cell, "()[]°"+currencies)
		return KindOf(unit) != Missing && units[strings.ToLower(unit)] == ""
	})
}

// hasHashtags reports whether a line has only tags such as "#geo+lat", which files in the
// Humanitarian Exchange Language put under their header.
func hasHashtags(r Record) bool {
	return r.Filled() > 1 && !slices.ContainsFunc(r.Cells, func(cell string) bool {
		return cell != "" && (len(cell) < 2 || cell[0] != '#' || !scan.IsLetter(cell[1]) || !isText(cell))
	})
}
