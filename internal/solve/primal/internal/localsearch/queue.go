package localsearch

// An entry is a column in a queue. The least key comes first, and of equal keys the
// column that has waited longest.
type entry struct {
	key    float64
	since  int64
	column int32
}

func (a entry) before(b entry) bool {
	return a.key < b.key || a.key == b.key && a.since < b.since
}

// A queue is a binary heap of columns whose keys may change.
type queue struct {
	heap  []entry
	place []int32 // for each column in the heap, its index there
	moves int64   // of entries, for counting work
}

func (q *queue) push(e entry) {
	q.heap = append(q.heap, e)
	q.settle(len(q.heap)-1, e)
}

func (q *queue) remove(column int32) {
	last := q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	if last.column != column {
		q.settle(int(q.place[column]), last)
	}
}

func (q *queue) setKey(column int32, key float64) {
	at := int(q.place[column])
	q.settle(at, entry{key, q.heap[at].since, column})
}

// firstBut returns the first column other than the spared one, unless that is alone.
func (q *queue) firstBut(spared int32) int32 {
	h := q.heap
	switch {
	case h[0].column != spared || len(h) == 1:
		return h[0].column
	case len(h) == 2 || h[1].before(h[2]):
		return h[1].column
	}
	return h[2].column
}

// settle moves a hole at the given index up or down to where e belongs, and fills it.
func (q *queue) settle(at int, e entry) {
	h := q.heap
	for at > 0 && e.before(h[(at-1)/2]) {
		q.put(at, h[(at-1)/2])
		at = (at - 1) / 2
	}
	for child := 2*at + 1; child < len(h); child = 2*at + 1 {
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(e) {
			break
		}
		q.put(at, h[child])
		at = child
	}
	q.put(at, e)
}

func (q *queue) put(at int, e entry) {
	q.heap[at], q.place[e.column] = e, int32(at)
	q.moves++
}
