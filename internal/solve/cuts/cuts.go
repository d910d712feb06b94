// Package cuts has the rounds of separation. Each cut is proved in integers, and carries its reason.
package cuts

import (
	"cmp"
	"slices"

	"github.com/extform/extform/internal/record"
)

// A Separation is what a round has got from one kind of cuts, or from several. It may have some cuts
// together with the error of a context.
type Separation struct {
	Cuts []*record.Cut
	End  End
	Work int64 // on one core
	Err  error
}

// An End says why a kind of cuts is done. The more doubtful reasons come first.
type End int

// The reasons.
const (
	NotYet    End = iota // it is worth another round
	WorkLimit            // no cut was found, but some row was too large to be sure
	Stalled              // the bound no longer rises
	Closed               // no more cuts are found
	NoRows               // the model has no rows for this kind
)

// And joins the separations of two kinds in one round. They are done only if neither has a cut, and the
// more doubtful reason is then theirs.
func (s Separation) And(other Separation) Separation {
	both := Separation{slices.Concat(s.Cuts, other.Cuts), min(s.End, other.End), s.Work + other.Work, cmp.Or(s.Err, other.Err)}
	if len(both.Cuts) > 0 {
		both.End = NotYet
	}
	return both
}
