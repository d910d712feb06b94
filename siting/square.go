package siting

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/sheet"
)

// A half counts the cells on one side of the diagonal of a matrix.
type half struct{ filled, zeros int }

// A diagonal sums up the cells of those clients of a matrix that are also sites.
type diagonal struct {
	cells, missing int     // from a place to itself
	least          float64 // of those
	above, below   half
}

// note counts a cell that is so many columns to the right of the diagonal.
func (d *diagonal) note(distance float64, offset int32) {
	switch missing := math.IsNaN(distance); {
	case offset == 0:
		d.cells, d.missing, d.least = d.cells+1, d.missing+count(missing), min(d.least, distance)
	case missing:
	case offset > 0:
		d.above.add(distance)
	default:
		d.below.add(distance)
	}
}

func (h *half) add(distance float64) {
	h.filled++
	h.zeros += count(distance == 0)
}

// completeMatrix deals with the cells that people leave out: the diagonal, or half of all.
// A triangle without its diagonal may also lack its first line and its last column, or the reverse.
func (r *reader) completeMatrix() {
	if r.within == 0 {
		return
	}
	var (
		s, d           = &r.survey, r.survey.diagonal
		clients, sites = len(r.clients.all), len(r.sites.all)
		places         = clients + sites - len(r.sharedLabels())
		pairs          = places * (places - 1) / 2
		filled         = clients*sites - s.missing - (d.cells - d.missing) // beside the diagonal
		isOneSet       = clients == sites && places <= clients+1 && pairs > 1
		lacksOwn       = d.cells > 1 && d.missing == d.cells
	)
	switch {
	case !isOneSet:
	case filled == pairs && min(d.above.filled, d.below.filled) == 0:
		r.mirror()
		r.table.Notice(s.missingLine, "one half of the matrix is empty, so took each distance for both directions")
		s.missing, lacksOwn = d.missing, lacksOwn || places > clients
	case max(d.above.zeros, d.below.zeros) == pairs && 2*min(d.above.zeros, d.below.zeros) < pairs:
		r.dropHalf(d.above.zeros == pairs)
		r.mirror()
		r.table.Notice(0, "one half of the matrix has only zeros, so took the distances of the other half for both directions")
		s.numbers -= int64(pairs)
	}
	if lacksOwn {
		r.table.Notice(0, "took the empty cells from each place to itself for a distance of 0")
		r.serveThemselves()
		s.missing -= d.missing
	} else if isOneSet && d.least >= s.most && d.least > r.within {
		r.table.Notice(0, "each place is out of reach of itself, so a site does not serve the client of its own name; an empty cell or 0 lets it")
	}
}

// dropHalf forgets the pairs above the diagonal of the matrix, or those below it.
func (r *reader) dropHalf(above bool) {
	all := r.pairs.all()
	r.pairs = pairStore{}
	for p := range all {
		offset := p.site - r.sites.find(r.clients.List[p.client])
		if r.survey.transposed {
			offset = p.client - r.clients.find(r.sites.List[p.site])
		}
		if offset == 0 || (offset > 0) != above {
			r.pairs.add(p)
		}
	}
}

// isSquare reports whether the headings come again as the labels of lines.
func (in *input) isSquare() bool { return slices.ContainsFunc(in.columns, in.repeatsHeadings) }

// repeatsHeadings reports whether c has labels, of which two or more also head columns of numbers.
func (in *input) repeatsHeadings(c *column) bool {
	if !c.IsUnique() || in.labelScore(c) == 0 {
		return false
	}
	headings := map[string]bool{}
	for _, other := range in.columns {
		headings[other.Heading] = !other.IsText()
	}
	return len(where(in.lines, func(r sheet.Record) bool { return headings[r.Cell(c.Index)] })) > 1
}

// triangleLabels looks for a triangle of distances beside a diagonal of zeros, in the last of some
// columns. Such a table has one set of places, even if its headings are short for its labels. It
// returns the label for each of those columns whose heading is no label.
func (in *input) triangleLabels(labels *column, columns []*column) map[*column]string {
	const leastPlaces = 4 // fewer cells are empty in that pattern by chance
	n := len(in.lines)
	if !in.Complete || n < leastPlaces || n > len(columns) || !labels.IsUnique() {
		return nil
	}
	columns = columns[len(columns)-n:]
	var own, above, below int // the zeros on the diagonal, and the other numbers on each side
	for j, c := range columns {
		for i, v := range c.Values {
			own, above, below = own+count(v == 0 && i == j), above+count(v > 0 && i < j), below+count(v > 0 && i > j)
		}
	}
	if own < n || min(above, below) > 0 || max(above, below) < n*(n-1)/2 {
		return nil
	}
	all, namesakes := in.labelsIn(labels), map[*column]string{}
	for j, c := range columns {
		if !slices.Contains(all, sheet.Label(c.Heading)) {
			namesakes[c] = all[j]
		}
	}
	return namesakes
}

// lacksLabels reports whether the table is a square of distances without a column of labels.
// A first column of 0, 1, 2 and so on has labels, though it starts a diagonal of zeros too.
func (in *input) lacksLabels() bool {
	corner := in.columns[0]
	return corner.Heading != "" && !sheet.HeadsLabels(corner.Heading) && !corner.IsRunning() &&
		len(in.lines) <= len(in.columns) && in.HasZeroDiagonal(in.lines, 0)
}

// breaksTriangle reports whether s cannot be the distances to a place, where the others are
// distances: it differs between two places by far more than the way from one to the other.
func breaksTriangle(s sheet.Series, others []sheet.Series) bool {
	const (
		leastOthers, leastBreaks = 4, 2
		mostCompared             = 60
		detour, rounding         = 1.5, 0.1 // the slack for roads, and relative to the longest distance for rounding
	)
	// Clients and sites that merely have the same numbers lack the 0, or the gap, from a place to itself.
	others = where(others, func(m sheet.Series) bool { return m.Zeros > 0 || m.Numbers < len(m.Values) })
	if len(others) < leastOthers {
		return false
	}
	others = others[:min(len(others), mostCompared)]
	breaks, slack := 0, rounding*others[0].Most
	for i := range min(len(s.Values), mostCompared) {
		for j := range i {
			way := math.Inf(1)
			for _, via := range others {
				if length := via.Values[i] + via.Values[j]; length < way {
					way = length
				}
			}
			jumps := func(m sheet.Series) bool { return math.Abs(m.Values[i]-m.Values[j]) > detour*way+slack }
			if slices.ContainsFunc(others, jumps) {
				return false
			}
			breaks += count(jumps(s))
		}
	}
	return breaks >= leastBreaks
}

const noDistances = "its numbers do not fit the distances between the other places"
