package siting

import (
	"cmp"
	"slices"
	"strings"
)

// A family is the columns of a matrix whose headings differ only in a final number, as S1, S2
// and S3 do, if those are at least half of all. Another column may still be a site.
type family struct {
	stem    string
	members []*column
	most    float64 // of their numbers
}

func stemOf(heading string) (stem string, isNumbered bool) {
	stem = strings.TrimRight(heading, "0123456789.")
	return stem, stem != heading
}

func newFamily(columns []*column) (f family) {
	byStem := map[string][]*column{}
	for _, c := range columns {
		if stem, isNumbered := stemOf(c.Heading); isNumbered {
			if byStem[stem] = append(byStem[stem], c); len(byStem[stem]) > len(f.members) {
				f.stem, f.members = stem, byStem[stem]
			}
		}
	}
	if len(f.members) < 2 || 2*len(f.members) < len(columns) {
		return family{}
	}
	for _, c := range f.members {
		f.most = max(f.most, c.Most)
	}
	return f
}

// lacks reports whether there is a family, and c is not of it.
func (f family) lacks(c *column) bool {
	stem, isNumbered := stemOf(c.Heading)
	return f.members != nil && (stem != f.stem || !isNumbered)
}

// oddity says how a column outside the family stands out from it, or is "". As its heading is
// odd already, less will do than for [crowd.oddity].
func (f family) oddity(c *column) string {
	const leastNumbers, larger = 4, 1.4
	switch {
	case !f.lacks(c):
		return ""
	case f.stem == "" && len(f.members) > 2 && !strings.ContainsAny(c.Heading, "0123456789"):
		return "the others have numbers for headings"
	case c.Numbers < leastNumbers:
		return ""
	case c.Fractions == 0 && c.Most > larger*f.most:
		return "it is not named like the others, and its numbers are larger"
	}
	for i, v := range c.Values {
		if nearest := slices.MinFunc(f.members, func(a, b *column) int { return cmp.Compare(a.Values[i], b.Values[i]) }); nearest.Values[i] != v {
			return ""
		}
	}
	return "it is not named like the others, and is always their least"
}
