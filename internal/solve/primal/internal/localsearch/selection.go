package localsearch

import "github.com/extform/extform/internal/covering"

// The work of each kind of operation, in nanoseconds as fitted on sparse and dense models.
const (
	workPerStep  = 30 // a row is drawn
	workPerFlip  = 40 // a column enters or leaves
	workPerRow   = 8  // a row of that column is visited
	workPerEntry = 2  // a column of some row is visited
	workPerMove  = 12 // an entry moves in a queue
)

// A selection is a set of columns that need not be a cover, with the weights of the
// rows and what each column would gain or lose by changing sides.
//
// The weight of an uncovered row rises by one at each tick of the clock. So that a tick
// takes no time, such a row stores its weight less the clock.
type selection struct {
	core   *covering.Sets // for each row, the columns that may enter
	rowsOf *covering.Sets
	price  []int64

	rows      []row
	columns   []column
	chosen    queue   // by loss for the price
	uncovered []int32 // in no order
	stale     []int32 // chosen columns whose keys are out of date, during a flip
	total     int64   // the price of the chosen columns
	clock     int64
	flips     int64
	work      int64 // without the moves of the queue
}

type row struct {
	weight int64 // less the clock, while the row is uncovered
	count  int32 // of its chosen columns
	xor    int32 // of its chosen columns, which names the one if count is 1
	place  int32 // in uncovered
}

type column struct {
	// For a chosen column, score is the weight of the rows that it alone covers. For
	// another of the core, it is the sum of what its uncovered rows store.
	score   int64
	inverse float64 // of the price
	since   int64   // the number of the flip that last moved it
	open    int32   // its uncovered rows, if it is in the core
	chosen  bool
	stale   bool
	barred  bool // none of its rows has been covered or uncovered since it left
}

// newSelection returns the empty selection, in which each row weighs 1.
func newSelection(core, rowsOf *covering.Sets, price []int64) *selection {
	s := &selection{
		core: core, rowsOf: rowsOf, price: price,
		rows:    make([]row, core.Len()),
		columns: make([]column, len(price)),
		chosen:  queue{place: make([]int32, len(price))},
	}
	for j, p := range price {
		s.columns[j].inverse = 1 / float64(p)
	}
	for i := range s.rows {
		s.rows[i].weight = 1
		s.uncover(int32(i))
	}
	s.work += workPerRow * int64(len(s.rows)+len(s.columns))
	return s
}

func (s *selection) has(j int32) bool { return s.columns[j].chosen }

// add makes column j one of the chosen.
func (s *selection) add(j int32) {
	rows, loss := s.rowsOf.At(int(j)), int64(0)
	for _, i := range rows {
		r := &s.rows[i]
		switch r.count {
		case 0:
			s.cover(i)
			loss += r.weight
		case 1:
			s.changeLoss(r.xor, -r.weight)
		}
		r.count++
		r.xor ^= j
	}
	s.refreshKeys()
	c := &s.columns[j]
	s.flips++
	c.score, c.since, c.chosen = loss, s.flips, true
	s.chosen.push(entry{float64(loss) * c.inverse, c.since, j})
	s.total += s.price[j]
	s.work += workPerFlip + workPerRow*int64(len(rows))
}

// remove takes column j from the chosen, and bars it.
func (s *selection) remove(j int32) {
	rows, c := s.rowsOf.At(int(j)), &s.columns[j]
	s.chosen.remove(j)
	c.score = 0
	for _, i := range rows {
		r := &s.rows[i]
		r.count--
		r.xor ^= j
		switch r.count {
		case 0:
			s.uncover(i)
		case 1:
			s.changeLoss(r.xor, r.weight)
		}
	}
	s.refreshKeys()
	s.flips++
	c.since, c.chosen, c.barred = s.flips, false, true
	s.total -= s.price[j]
	s.work += workPerFlip + workPerRow*int64(len(rows))
}

// dropRedundant removes chosen columns until each covers some row alone.
func (s *selection) dropRedundant() {
	for q := &s.chosen; len(q.heap) > 0 && q.heap[0].key == 0; {
		s.remove(q.heap[0].column)
	}
}

func (s *selection) changeLoss(j int32, by int64) {
	c := &s.columns[j]
	c.score += by
	if !c.stale {
		c.stale, s.stale = true, append(s.stale, j)
	}
}

// refreshKeys moves each column in the queue once, however many of its rows have changed.
func (s *selection) refreshKeys() {
	for _, j := range s.stale {
		c := &s.columns[j]
		c.stale = false
		s.chosen.setKey(j, float64(c.score)*c.inverse)
	}
	s.stale = s.stale[:0]
}

func (s *selection) cover(i int32) {
	r := &s.rows[i]
	last := s.uncovered[len(s.uncovered)-1]
	s.uncovered[r.place], s.rows[last].place = last, r.place
	s.uncovered = s.uncovered[:len(s.uncovered)-1]
	s.changeGains(i, -r.weight, -1)
	r.weight += s.clock
}

func (s *selection) uncover(i int32) {
	r := &s.rows[i]
	r.place = int32(len(s.uncovered))
	s.uncovered = append(s.uncovered, i)
	r.weight -= s.clock
	s.changeGains(i, r.weight, 1)
}

// changeGains tells the columns of row i that it has been covered or uncovered.
func (s *selection) changeGains(i int32, score int64, open int32) {
	members, columns := s.core.At(int(i)), s.columns
	for _, j := range members {
		c := &columns[j]
		c.score += score
		c.open += open
		c.barred = false
	}
	s.work += workPerEntry * int64(len(members))
}

// bestFor returns the column of the uncovered row i that gains most for its price, and
// of equals the one that has waited longest. It is barred only if all of them are.
func (s *selection) bestFor(i int32) int32 {
	members := s.core.At(int(i))
	best := entry{column: members[0]}
	for _, j := range members {
		c := &s.columns[j]
		gain := c.score + int64(c.open)*s.clock
		if e := (entry{-float64(gain) * c.inverse, c.since, j}); e.before(best) && !c.barred {
			best = e
		}
	}
	s.work += workPerEntry * int64(len(members))
	return best.column
}

// spent returns the work so far.
func (s *selection) spent() int64 { return s.work + workPerMove*s.chosen.moves }
