package siting

import (
	"math"
	"slices"

	"github.com/extform/extform/internal/sheet"
)

// totals compare each column of a matrix with the other columns, line by line. They do the
// same for its lines.
type totals struct {
	members []sheet.Series
	at      []total // for each position
}

// A total sums up the numbers at one position.
type total struct {
	least, most extremes // the greatest are kept negated
	sum         float64
	numbers     int
}

// extremes are the two least of some numbers, and the members that have them.
type extremes struct {
	values  [2]float64
	members [2]int
}

func (e *extremes) add(v float64, member int) {
	switch {
	case v < e.values[0]:
		*e = extremes{[2]float64{v, e.values[0]}, [2]int{member, e.members[0]}}
	case v < e.values[1]:
		e.values[1], e.members[1] = v, member
	}
}

// beside returns the least number of all members but one, and the member that has it.
func (e extremes) beside(member int) (float64, int) {
	k := count(e.members[0] == member)
	return e.values[k], e.members[k]
}

func newTotals(members []sheet.Series) totals {
	none := extremes{values: [2]float64{math.Inf(1), math.Inf(1)}}
	t := totals{members, slices.Repeat([]total{{least: none, most: none}}, len(members[0].Values))}
	for k, s := range members {
		for i, v := range s.Values {
			if at := &t.at[i]; !math.IsNaN(v) {
				at.least.add(v, k)
				at.most.add(-v, k)
				at.sum, at.numbers = at.sum+v, at.numbers+1
			}
		}
	}
	return t
}

// oddity notices a member that is computed from the others. A site in the same spot as
// another may be the least of the others too, but always by the same one.
func (t totals) oddity(member int) string {
	const (
		leastNumbers = 3
		rounding     = 0.002 // relative; a sum or a mean may be shown with fewer digits
	)
	s := t.members[member]
	if s.Numbers < leastNumbers || s.IsBinary() || s.Least == s.Most {
		return ""
	}
	isLeast, isMost, isSum, isMean := true, true, true, s.Numbers > leastNumbers
	leastBy, mostBy := map[int]bool{}, map[int]bool{}
	for i, v := range s.Values {
		if math.IsNaN(v) {
			continue
		}
		least, leastMember := t.at[i].least.beside(member)
		negatedMost, mostMember := t.at[i].most.beside(member)
		rest, others := t.at[i].sum-v, float64(t.at[i].numbers-1)
		isLeast, isMost = isLeast && v == least, isMost && v == -negatedMost
		isSum = isSum && others > 1 && math.Abs(rest-v) <= rounding*v
		isMean = isMean && others > 1 && math.Abs(rest/others-v) <= rounding*v
		if !isLeast && !isMost && !isSum && !isMean {
			return ""
		}
		leastBy[leastMember], mostBy[mostMember] = true, true
	}
	switch {
	case isLeast && len(leastBy) > 1:
		return "it is always the least of the others"
	case isMost && len(mostBy) > 1:
		return "it is always the greatest of the others"
	case isSum:
		return "it is always the sum of the others"
	case isMean && !isLeast:
		return "it is always the mean of the others"
	}
	return ""
}
