package cuts

import (
	"github.com/extform/extform/internal/covering"
)

// A Structure says what a run took the rows of its model for. Each row counts once.
type Structure struct {
	Covering int // rows on literals, with a demand of up to 3
	Knapsack int // further rows that can have cuts of their own
	Cuts     int // of an earlier run, which give no new ones
	Bounds   int // rows that the bounds of the columns imply, or that are such bounds

	// Other lists the remaining rows, from which no cut can come.
	Other []OtherRow

	// Swallowed lists the rows whose numbers are so small that a solver's tolerance takes in a
	// whole unit of them. Cuts and bounds do not rest on such a row, and a solution satisfies it
	// in full.
	Swallowed []int
}

// An OtherRow is a row of the model that no separator can use.
type OtherRow struct {
	Row    int
	Reason string // a clause, such as "it has no binary column that is not fixed"
}

// StructureOf returns the structure of a reading, given the separator for its knapsack rows or nil.
func StructureOf(g *covering.Reading, knapsacks *Knapsacks) Structure {
	s := Structure{Covering: g.Count(covering.Covering), Cuts: g.Count(covering.EarlierCut), Bounds: g.Count(covering.Redundant),
		Swallowed: g.SwallowedRows()}
	for i, role := range g.Roles {
		switch {
		case role.Kind != covering.Other:
		case role.Plain:
			s.Other = append(s.Other, OtherRow{i, onlyCounts})
		case knapsacks.separator.WhySkipped(i) != "":
			s.Other = append(s.Other, OtherRow{i, knapsacks.separator.WhySkipped(i)})
		default:
			s.Knapsack++
		}
	}
	return s
}

// onlyCounts is why a row such as "at most 70 of these" gives no cut.
const onlyCounts = "it only counts columns"

// OthersAs returns the other rows of a structure in a public type.
func OthersAs[Public ~struct {
	Row    int
	Reason string
}](s Structure) (rows []Public) {
	for _, r := range s.Other {
		rows = append(rows, Public(r))
	}
	return rows
}
