package solve

import (
	"math"

	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// proofs holds the best records of a problem. Whether a solution is optimal, or there is none, is decided
// by their replay alone.
type proofs struct {
	stated *model.Model

	// The records of the columns' bounds alone, of the best LP, and of the best tree.
	// The last two may be nil.
	floor, leaf, tree *claim

	// ofSplit is what the replays of a reduction and of its components' records have given.
	ofSplit float64

	// ofPlainTree is what the running replay of the plain tree has given. If the tree has come to its end, its
	// transcript is here too, unless that has grown too long.
	ofPlainTree float64
	transcript  *record.Node

	// ofLP is the best bound that the LP has proved by itself. That is safe, but no verdict rests on it.
	ofLP float64
}

func newProofs(stated *model.Model) proofs {
	return proofs{stated: stated, floor: &claim{root: &record.Node{Duals: &record.Duals{}}}, ofSplit: math.Inf(-1), ofPlainTree: math.Inf(-1), ofLP: math.Inf(-1)}
}

// A claim is a record, with the bound that the search expects of it. That only says when the record
// is worth a replay.
type claim struct {
	root     *record.Node
	expected float64
	replayed *float64         // nil until it is needed
	replayer *record.Replayer // of a tree, whose record it may have folded
}

// setLeaf takes the record of a later LP, unless the last one was replayed and proves more.
func (p *proofs) setLeaf(leaf *record.Node, expected float64) {
	if c := (&claim{root: leaf, expected: expected}); p.leaf == nil || p.leaf.replayed == nil || p.replay(c) >= *p.leaf.replayed {
		p.leaf = c
	}
}

// setTree keeps the record of a tree, if it is the last one grown further, or proves more than that. The expected
// bound is +Inf if the tree has ended.
func (p *proofs) setTree(root *record.Node, replayer *record.Replayer, expected float64) {
	c := &claim{root: root, expected: expected, replayer: replayer}
	if math.IsInf(expected, 1) {
		p.replay(c)
	}
	if p.tree == nil || p.tree.root == root || c.known() > p.tree.known() {
		p.tree = c
	}
}

// known returns the bound of a claim as far as it is known without another replay.
func (c *claim) known() float64 {
	switch {
	case c == nil:
		return math.Inf(-1)
	case c.replayed != nil:
		return *c.replayed
	}
	return c.expected
}

// ruleOut reports whether it is proved that no solution costs less than the cutoff.
func (p *proofs) ruleOut(cutoff float64) bool {
	return max(p.ofSplit, p.ofPlainTree) >= cutoff || p.reaches(p.leaf, cutoff) || p.reaches(p.tree, cutoff)
}

// bound returns the most that the records prove.
func (p *proofs) bound() float64 {
	return max(p.replay(p.floor), p.replay(p.leaf), p.replay(p.tree), p.ofSplit, p.ofPlainTree)
}

// safeBound is about the same as bound, and spares a replay in each step.
func (p *proofs) safeBound() float64 {
	bound := max(p.replay(p.floor), p.tree.known(), p.ofSplit, p.ofPlainTree, p.ofLP)
	if p.leaf != nil && p.leaf.replayed != nil {
		bound = max(bound, *p.leaf.replayed)
	}
	return bound
}

func (p *proofs) reaches(c *claim, cutoff float64) bool {
	return c != nil && (c.expected >= cutoff || c.replayed != nil) && p.replay(c) >= cutoff
}

func (p *proofs) replay(c *claim) float64 {
	if c == nil {
		return math.Inf(-1)
	}
	if c.replayed == nil {
		if c.replayer == nil {
			c.replayed = new(record.Replay(p.stated, c.root))
		} else {
			c.replayed = new(c.replayer.Replay(c.root))
		}
	}
	return *c.replayed
}

// addTree keeps the record of a search that has ended, if it proves more than the last tree.
func (p *proofs) addTree(root *record.Node) {
	p.setTree(root, record.NewReplayer(p.stated), math.Inf(1))
}
