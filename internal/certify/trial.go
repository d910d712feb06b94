package certify

import (
	"context"
	"slices"

	"github.com/extform/extform/model"
)

const (
	// trialWork is what the proof of a knapsack cut may take in a trial. A certificate allows several
	// times as much, as it proves the cut within other bounds and so may branch differently.
	trialWork, knapsackWork = 1_000_000, 4 * trialWork

	// mostFailures is how many cuts of one row may fail, before its others are refused without a trial.
	mostFailures = 3

	// searchWorkOfUnit turns the work of a proof into that of a search.
	searchWorkOfUnit = 20
)

// A Trial tells a search which knapsack cuts a certificate will be able to derive. The proof of such
// a cut can be exponential in the length of its row, and only an attempt shows whether it is.
type Trial struct {
	*statement
	adder    *adder
	failures []int // for each row
}

// NewTrial returns a trial for the cuts of a valid model without blocks.
func NewTrial(m *model.Model) *Trial {
	return &Trial{statement: newStatement(m), adder: newAdder(len(m.Columns)), failures: make([]int, len(m.Rows))}
}

// Provable deletes the cuts that have no short proofs, and all that are left when ctx ends. It also
// returns its work, in the units of a search.
func (t *Trial) Provable(ctx context.Context, cuts []model.Inequality) (kept []model.Inequality, work int64) {
	kept = slices.DeleteFunc(cuts, func(cut model.Inequality) bool {
		if t.failures[cut.Row] == mostFailures || ctx.Err() != nil {
			return true
		}
		t.adder.work = trialWork
		fails := t.proveKnapsackCut(cut, int32(cut.Row), t.root, t.adder) == nil
		work += searchWorkOfUnit * (trialWork - t.adder.work)
		if fails {
			t.failures[cut.Row]++
		}
		return fails
	})
	return kept, work
}
