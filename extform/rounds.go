package extform

import (
	"cmp"
	"context"
	"slices"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/sparse"
)

// The values were tuned on OR-Library's scp62 and scpa3, and on level 3 of data.15.
const (
	// firstStep is the share of the way to the LP's point by which the centre moves in a round. It
	// doubles each time that some tests in a row, as many as batch, give no cut.
	firstStep = 0.07

	// leastTrace is the value below which the centre loses a column that the LP's point lacks, as a share
	// of the distance of the two points. A column that is there at all gets a much better coefficient.
	leastTrace = 1e-4

	// batch is the least number of rows that are tested at a time. It is fixed, so that the result
	// does not depend on the cores.
	batch = 8

	// exploringShare is the share of the work that goes to rows without a binding cut. The first test
	// of a row costs many later ones, and a few rows give most of the bound.
	exploringShare = 0.3

	// The tests of a round take at least roundWorth times the work of the LP, if there are enough rows.
	roundWorth = 2

	// A full pass gives an upper value. One is made after passInterval times its own work.
	passInterval = 10

	// basisRoom is how many entries the bases of all innermost tests may have, which is some 200 MB.
	basisRoom = 5_000_000
)

// A separator decides which rows of the top instance are tested in a round, and at which point. No rule
// in this file can make a cut wrong.
//
// It does not test the LP's point, which jumps about, but a centre that follows it slowly. The cuts
// are then nearer to those of the optimum, and each test starts from a better basis.
type separator struct {
	top     *instance
	query   query
	testers []tester // one for each core
	rows    []rowState

	centre []float64 // the last point that was tested
	probe  probe

	tests    int
	work     int64 // of all tests
	explored int64 // the part of that for rows that did not bind
	surveyed int64 // the work at the end of the last full pass
}

// A rowState is what is known about the disjunction on one row of the top instance.
type rowState struct {
	history
	binds    bool // one of its cuts has a dual in the LP
	lastTest int  // the number of tests before its last
	tries    int  // how often it was tested while it did not bind
	room     int  // its part of basisRoom, or what is left of that
}

// A rowCut is a cut from the disjunction on a row of the top instance.
type rowCut struct {
	row int
	cut *levelCut
}

func newSeparator(top *instance, level int) *separator {
	level = min(level, len(top.columnName)+1) // each level fixes a column, so the rest are alike
	rows := make([]rowState, top.rows.Len())
	for i := range rows {
		rows[i].room = basisRoom / len(rows)
	}
	return &separator{top: top, rows: rows, testers: make([]tester, parallel.Workers()),
		query: query{level: level, depth: 1, tolerance: levelTolerance / 2}}
}

// learn takes note of the cuts that have a dual in the LP.
func (s *separator) learn(duals []record.CutDual) {
	for i := range s.rows {
		s.rows[i].binds = false
	}
	for _, d := range duals {
		if i, ok := slices.BinarySearch(s.top.rowName, int32(d.Cut.Row)+1); ok {
			s.rows[i].binds = true
		}
	}
}

// round returns some cuts that x violates, or none if x is in the level. lpWork is what it takes to get
// the next x. It gives the points of the level that it comes by to isEnough, and ends if that says so.
func (s *separator) round(ctx context.Context, x []float64, lpWork int64, isEnough func([]float64) bool) ([]rowCut, error) {
	if s.probe.set(s.top, x); s.probe.isCover {
		return nil, nil
	}
	for step := firstStep; ; {
		atX := s.moveCentre(x, step)
		cuts, reach, err := s.pass(ctx, x, lpWork, atX)
		if err != nil {
			return nil, err
		}
		if reach > 0 {
			z := slices.Clone(s.centre)
			for j := range z {
				z[j] = min(z[j]/reach, 1)
			}
			if isEnough(z) {
				return nil, nil
			}
		}
		switch {
		case len(cuts) > 0:
			return cuts, nil
		case !atX:
			step = min(2*step, 1)
		case s.query.depth < s.query.level-1:
			s.query.depth++
		case reach < 1-float64(4*s.query.depth)*levelTolerance: // more than the tests may lose, so one has failed
			return nil, lp.ErrNumerical
		default:
			return nil, nil
		}
	}
}

// moveCentre moves the centre a share of the way to x, and reports whether it is there.
func (s *separator) moveCentre(x []float64, step float64) (arrived bool) {
	distance := 0.0
	for j, c := range s.centre {
		distance = max(distance, x[j]-c, c-x[j])
	}
	if arrived = step == 1 || distance < levelTolerance; arrived {
		s.centre = slices.Clone(x)
	}
	for j, c := range s.centre {
		if s.centre[j] = c + float64(step*(x[j]-c)); x[j] == 0 && s.centre[j] < leastTrace*distance {
			s.centre[j] = 0
		}
	}
	s.probe.set(s.top, s.centre)
	return arrived
}

// pass tests the centre against some rows, and returns the cuts that x violates. If insist is set, it
// goes on until it has one. If it has tested all rows, it also returns the least reach, and else 0.
func (s *separator) pass(ctx context.Context, x []float64, lpWork int64, insist bool) (cuts []rowCut, reach float64, err error) {
	q, before := s.query, s.work
	passWork := int64(len(s.rows)) * (s.work / int64(max(s.tests, 1)))
	q.exact = q.depth == q.level-1 && s.work-s.surveyed > passInterval*passWork
	queue := s.queue()
	reach = 1
	for tested := 0; tested < len(queue); {
		enough := len(cuts) > 0 && s.work-before >= roundWorth*lpWork
		if !q.exact && (enough || len(cuts) == 0 && tested >= batch && !insist) {
			return cuts, 0, nil
		}
		rows := queue[tested:min(tested+max(batch, tested/2), len(queue))]
		findings, err := s.testAll(ctx, rows, q)
		if err != nil {
			return nil, 0, err
		}
		for k, f := range findings {
			reach = min(reach, f.reach)
			if f.cut != nil && sparse.Dot(f.cut.columns, f.cut.values, x) < (1-q.tolerance/2)*unit {
				cuts = append(cuts, rowCut{rows[k], f.cut})
			}
		}
		tested += len(rows)
	}
	s.surveyed = s.work
	return cuts, reach, nil
}

// queue returns all rows, in the order in which to test them. Those that bind take turns. Of the others,
// the rows that the centre covers tightly and with small fractions come first.
func (s *separator) queue() []int {
	var binding, others []int
	promise := make([]float64, len(s.rows))
	for i, r := range s.rows {
		if r.binds {
			binding = append(binding, i)
			continue
		}
		var sum, spread float64
		for _, j := range s.probe.positive.At(i) {
			x := s.centre[j]
			sum, spread = sum+x, spread+float64(x*(1-x))
		}
		others, promise[i] = append(others, i), spread/max(sum*sum, 1)/float64(1+r.tries)
	}
	slices.SortStableFunc(binding, func(a, b int) int { return s.rows[a].lastTest - s.rows[b].lastTest })
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(promise[b], promise[a]) })
	first := 0
	if float64(s.explored) <= exploringShare*float64(s.work) {
		first = min(max(batch, len(binding)/8), len(others))
	}
	return slices.Concat(others[:first], binding, others[first:])
}

// testAll tests the centre against the given rows, on all cores.
func (s *separator) testAll(ctx context.Context, rows []int, q query) ([]finding, error) {
	findings := make([]finding, len(rows))
	err := parallel.Each(ctx, len(rows), func(worker, k int) {
		r, q := &s.rows[rows[k]], q
		q.room = &r.room
		findings[k] = s.testers[worker].test(ctx, &s.probe, rows[k], &r.history, q)
	})
	for k, i := range rows {
		r, work := &s.rows[i], findings[k].work
		if !r.binds {
			r.tries, s.explored = r.tries+1, s.explored+work
		}
		r.lastTest, s.tests, s.work = s.tests, s.tests+1, s.work+work
	}
	return findings, err
}

// roundedCover returns a cover near x. It starts from all columns, and drops each that it can spare,
// those that are least at x first.
func (s *separator) roundedCover(x []float64) []float64 {
	order, left := make([]int, len(x)), make([]int, len(s.rows))
	for j := range order {
		order[j] = j
	}
	for i := range left {
		left[i] = len(s.top.rows.At(i))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	cover := make([]float64, len(x))
	for _, j := range order {
		if slices.ContainsFunc(s.top.rowsOf.At(j), func(i int32) bool { return left[i] == 1 }) {
			cover[j] = 1
			continue
		}
		for _, i := range s.top.rowsOf.At(j) {
			left[i]--
		}
	}
	return cover
}
