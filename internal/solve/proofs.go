package solve

import (
	"math"

	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// proofs holds the best records of a run. Whether a solution is optimal, or there is none, is
// decided by their replay alone.
type proofs struct {
	// stated minimises the run's objective, and has the bounds that rows of one column give.
	stated *model.Model

	leaf, tree *claim // of the best LP, and of the best tree that came to an end; either may be nil
}

// A claim is a record, with the bound that the search expects of it. That only says when the record
// is worth a replay.
type claim struct {
	root     *record.Node
	expected float64
	replayed *float64 // nil until it is needed
}

// setLeaf takes the record of a later LP, unless the last one was replayed and proves more.
func (p *proofs) setLeaf(leaf *record.Node, expected float64) {
	if c := (&claim{root: leaf, expected: expected}); p.leaf == nil || p.leaf.replayed == nil || p.replay(c) >= *p.leaf.replayed {
		p.leaf = c
	}
}

// addTree keeps the record of a tree, if it proves more than the last one. It may be nil.
func (p *proofs) addTree(root *record.Node) {
	if c := (&claim{root: root, expected: math.Inf(1)}); root != nil && !p.reaches(p.tree, p.replay(c)) {
		p.tree = c
	}
}

// ruleOut reports whether it is proved that no solution costs less than the cutoff.
func (p *proofs) ruleOut(cutoff float64) bool {
	return p.reaches(p.leaf, cutoff) || p.reaches(p.tree, cutoff)
}

// replayed returns the best bound that a replay has given so far.
func (p *proofs) replayed() float64 {
	bound := math.Inf(-1)
	for _, c := range []*claim{p.leaf, p.tree} {
		if c != nil && c.replayed != nil {
			bound = max(bound, *c.replayed)
		}
	}
	return bound
}

func (p *proofs) reaches(c *claim, cutoff float64) bool {
	return c != nil && (c.expected >= cutoff || c.replayed != nil) && p.replay(c) >= cutoff
}

func (p *proofs) replay(c *claim) float64 {
	if c.replayed == nil {
		c.replayed = new(record.Replay(p.stated, c.root))
	}
	return *c.replayed
}
