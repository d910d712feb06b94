package localsearch

// On a large sparse model the selection is better than the best cover in some places and
// worse in others, and seldom better everywhere at once. Grafting takes over the good
// places alone.
//
// Leave out the columns that both have, and the rows that those cover. The other rows
// link the columns that only one of the two has into patches. No such row meets two
// patches, so the best cover can take the selection's side of any patch whose rows the
// selection covers, and remain a cover.

// graftPause is the work from one graft to the next, as a multiple of what the graft took.
const graftPause = 4

// A grafter holds the memory of [Search.graft].
type grafter struct {
	due int64 // the work at which to graft again

	// A row or column has been seen in this graft if its mark is the round.
	round                 int64
	rowMarks, columnMarks []int64

	patch, taken []int32
}

// graft gives the best cover each patch of the selection that is whole and no dearer. If
// the selection is a cover, the best one is thus no dearer than it afterwards.
func (s *Search) graft() {
	g, start := &s.grafter, s.Work()
	g.round++
	g.taken = g.taken[:0]
	for _, e := range s.best.chosen.heap {
		if s.now.has(e.column) || g.columnMarks[e.column] == g.round {
			continue
		}
		if whole := s.growPatch(e.column); whole && s.saving(g.patch) >= 0 {
			g.taken = append(g.taken, g.patch...)
		}
	}
	s.work += workPerEntry * int64(len(s.best.chosen.heap))
	for _, j := range g.taken { // these come first, so that no row is ever uncovered
		if s.now.has(j) {
			s.best.add(j)
		}
	}
	for _, j := range g.taken {
		if !s.now.has(j) {
			s.best.remove(j)
		}
	}
	s.best.dropRedundant()
	g.due = s.Work() + graftPause*(s.Work()-start)
}

// growPatch finds the patch of a column, and reports whether the selection covers its rows.
func (s *Search) growPatch(first int32) (whole bool) {
	g := &s.grafter
	g.patch, g.columnMarks[first], whole = append(g.patch[:0], first), g.round, true
	for k := 0; k < len(g.patch); k++ {
		rows := s.rowsOf.At(int(g.patch[k]))
		for _, i := range rows {
			if g.rowMarks[i] != g.round {
				g.rowMarks[i] = g.round
				whole = whole && s.now.rows[i].count > 0
				s.linkThrough(i)
			}
		}
		s.work += workPerRow * int64(len(rows))
	}
	return whole
}

// linkThrough adds to the patch the columns of row i that only one side has, unless the
// row has a column of both. The core holds all the columns of either side.
func (s *Search) linkThrough(i int32) {
	g, members := &s.grafter, s.now.core.At(int(i))
	s.work += 2 * workPerEntry * int64(len(members))
	for _, j := range members {
		if s.now.has(j) && s.best.has(j) {
			return
		}
	}
	for _, j := range members {
		if s.now.has(j) != s.best.has(j) && g.columnMarks[j] != g.round {
			g.patch, g.columnMarks[j] = append(g.patch, j), g.round
		}
	}
}

// saving returns how much cheaper the selection's side of a patch is.
func (s *Search) saving(patch []int32) (sum int64) {
	for _, j := range patch {
		if s.best.has(j) {
			sum += s.price[j]
		} else {
			sum -= s.price[j]
		}
	}
	return sum
}
