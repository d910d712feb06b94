package tighten

import (
	"sync"

	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// A proof is a record from the search. What the search expects of it only decides when it is worth
// a replay. Whether a solution is optimal, or there is none, is decided by that replay alone.
type proof struct {
	root     *record.Node
	expected float64
	replayed func() float64
}

// newProof returns the proof for a record about m, which minimises the run's objective.
func newProof(m *model.Model, root *record.Node, expected float64) *proof {
	return &proof{root, expected, sync.OnceValue(func() float64 { return record.Replay(m, root) })}
}

// reaches reports whether p shows that no solution costs less than the cutoff. A nil proof does not.
func (p *proof) reaches(cutoff float64) bool {
	return p != nil && p.expected >= cutoff && p.replayed() >= cutoff
}

// evidence is what a certificate of a run is made from. The records are about the model with the
// costs negated if it maximises, and without the costs of columns that a bound or a row of their
// own fixes.
type evidence struct {
	model       *model.Model  // as the caller gave it
	root        *record.Node  // proves the result's bound, or that its solution is optimal
	withoutCuts *record.Node  // proves the bound of the first LP
	cuts        []*record.Cut // those of the result
}
