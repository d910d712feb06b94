package knapsep

import "context"

// About how many nanoseconds the steps of a separation take.
const (
	perItem  = 25  // an item of a row that is looked at
	perSort  = 150 // an item that is sorted
	perSet   = 4   // a set of a frontier that meets an item
	perLabel = 100 // a label of the method dp
)

// A meter counts the work of one separation, and tells it when to stop. A nil meter
// does neither.
type meter struct {
	ctx  context.Context
	work int64 // in about a nanosecond each
}

func (m *meter) add(work int) {
	if m != nil {
		m.work += int64(work)
	}
}

// ended reports whether the context has ended. Whatever is computed from then on is
// thrown away, so a loop may simply stop.
func (m *meter) ended() bool { return m != nil && m.ctx.Err() != nil }
