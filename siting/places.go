package siting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
)

// A fact is something that a file says about one place.
type fact int

const (
	weightFact fact = iota
	costFact
	builtFact
	xFact // or the longitude
	yFact // or the latitude
	factCount
)

var factOfRole = map[Role]fact{
	RoleWeight: weightFact, RoleCost: costFact, RoleBuilt: builtFact, RoleX: xFact, RoleLon: xFact, RoleY: yFact, RoleLat: yFact,
}

type place struct {
	line    int
	facts   [factCount]float64 // NaN until they are given
	nearest float64            // the distance from a client to its nearest site
}

// placeBytes is the memory for a place, for the checks on it and for its part of a Table, beside its label.
const placeBytes = source.NameBytes + source.Growth*56 + 260

func (p place) isBuilt() bool { return p.facts[builtFact] == 1 }

func (p place) factOr1(f fact, given bool) float64 {
	if given {
		return p.facts[f]
	}
	return 1
}

func (p place) point(g Geometry) Point {
	if g == NoPoints {
		return Point{}
	}
	return Point{p.facts[xFact], p.facts[yFact]}
}

// A side is the clients or the sites, in the order of their file.
type side struct {
	role      Role
	in        *input // that names them
	title     string // of their column
	hasLabels bool   // that a column or the header gives them
	source.Names
	all   []place
	facts [factCount]origin
}

// An origin says where a fact comes from, or why that is not clear.
type origin struct {
	role  Role
	title string // of the column or line; empty if no file gives the fact
	flag  string // that leaves it out; empty if the user has named it
	line  int    // if it is a line of a matrix

	in     *input
	column *column // nil for a line
	doubt
}

// add returns the number of the place with the label in this cell, and whether it is new.
func (s *side) add(cell string, line int) (number int32, added bool) {
	number, added = s.Add([]byte(sheet.Label(cell)))
	if added {
		s.addPlace(cell, line)
	}
	return number, added
}

// note adds a place whether or not its label is new. It is not found until s.Index is called.
func (s *side) note(cell string, line int) {
	s.Note([]byte(sheet.Label(cell)))
	s.addPlace(cell, line)
}

func (s *side) addPlace(label string, line int) {
	s.in.BookOne(len(s.all), placeBytes+2*source.Growth*len(label))
	nan := math.NaN()
	s.all = source.Push(s.all, place{line, [factCount]float64{nan, nan, nan, nan, nan}, math.Inf(1)})
}

func (s *side) find(label string) int32 { return s.Find([]byte(label)) }

// A factColumn is a column that gives a fact about the places of one side.
type factColumn struct {
	*column
	fact  fact
	of    *side
	angle angle
}

// read gives place k the fact in a line.
func (f factColumn) read(k int32, line sheet.Record, numbers *sheet.Notation) error {
	return f.of.set(k, f.fact, f.angle.join(f.Cell(line), line), line.Line, numbers)
}

// notation learns how the sample writes its distances and its facts.
func (in *input) notation(distances []*column, facts []factColumn) *sheet.Notation {
	numbers := in.Notation(distances, columnsOf(facts))
	for _, f := range facts {
		if in.named[f.column].isDegrees() {
			numbers.LearnDegrees(f.column, in.Sample)
		}
	}
	return numbers
}

// expect notes that a column gives a fact about s.
func (s *side) expect(in *input, c *column, role Role) factColumn {
	f := factOfRole[role]
	s.facts[f] = origin{role: role, title: in.titleOf(c), in: in, column: c}
	if in.told[c] == "" {
		s.facts[f].flag = in.flag(RoleSkip, c)
	}
	return factColumn{c, f, s, in.angles[c]}
}

// factColumns returns those of the columns whose names say that they give one of these facts about s.
// Two for the weights are a doubt, which a question without weights can pass over.
func (s *side) factColumns(in *input, columns []*column, roles ...Role) (found []factColumn) {
	for _, role := range roles {
		switch named := where(columns, func(c *column) bool { return in.named[c] == role }); {
		case len(named) > 1 && (role == RoleWeight || role == RoleCost):
			s.facts[factOfRole[role]].fault = in.ask(couldEachBe(named, "the "+string(role)+"s"), in.either(role, named)...)
		case len(named) > 0:
			found = append(found, s.expect(in, named[0], role))
		}
	}
	return found
}

// suspect notes that one of some columns, which are left out, might hold the weights or the costs.
func (s *side) suspect(in *input, columns []*column, role Role) {
	o, columns := &s.facts[factOfRole[role]], where(columns, in.couldBeAmount)
	if len(columns) == 0 || o.title != "" || o.fault != nil || in.overruled[role] {
		return
	}
	readings := slices.Insert(in.either(role, columns), 0, reading{flag(role, noColumn), fmt.Sprintf("each %s has the %s 1", s.role, role)})
	question := fmt.Sprintf("no heading says that it has the %ss of the %ss, but %s could", role, s.role, someOf(titles(columns)))
	o.unused = in.ask(question, readings...)
	o.warning = in.FaultAt(in.Header.Line, fmt.Sprintf("left out the column %s; if it has the %ss of the %ss, give %s",
		scan.Quote(title(columns[0])), role, s.role, in.flag(role, columns[0]))).Error()
}

// borrow gives each place of s the facts of the place with its label in other, where s has none of that kind.
func (s *side) borrow(other *side, facts ...fact) {
	for _, f := range facts {
		own, theirs := &s.facts[f], other.facts[f]
		if own.title != "" || theirs.title == "" && (theirs.doubt == doubt{} || own.fault != nil) {
			continue
		}
		*own = theirs
		for k, label := range s.List {
			if j := other.find(label); j >= 0 {
				s.all[k].facts[f] = other.all[j].facts[f]
			}
		}
	}
}

func (s *side) doubtAbout(f fact) doubt {
	d := s.facts[f].doubt
	d.fault = cmp.Or(d.fault, s.lacking(f))
	return d
}

// noticeTwins gives a notice of the first two labels that may be meant as one.
func (s *side) noticeTwins() {
	seen := make(map[string]int, len(s.List))
	for k, label := range s.List {
		key := looseKey(label)
		if twin, found := seen[key]; found {
			s.in.Notice(s.all[k].line, scan.Quote(label)+" and "+scan.Quote(s.List[twin])+" are taken for two places")
			return
		}
		seen[key] = k
	}
}

// looseKey returns what is left of a label without its case, its extra blanks, the width of its letters and a final point.
func looseKey(label string) string {
	return strings.TrimSuffix(strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(label)), " ")), ".")
}

func columnsOf(facts []factColumn) (columns []*column) {
	for _, f := range facts {
		columns = append(columns, f.column)
	}
	return columns
}

func (s *side) amountRole() Role {
	if s.role == RoleClient {
		return RoleWeight
	}
	return RoleCost
}

// has reports whether the places of s can have a fact of this role.
func (s *side) has(role Role) bool {
	return role.isCoordinate() || (role == RoleWeight) == (s.role == RoleClient)
}
