package record

import (
	"sync/atomic"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/model"
)

// A transcript is the steps of a [Running] replay as an ordinary record, for a certificate. It is given up
// once it grows too long. The replay itself does not need it.
type transcript struct {
	model *model.Model
	root  *Node
	room  atomic.Int64 // how many more duals and fixings it may have
}

func (t *transcript) start(m *model.Model, entries int64) *Node {
	t.model, t.root = m, &Node{}
	t.room.Store(entries)
	return t.root
}

// Transcript returns the record of the replay so far, or nil if that has grown too long. It must not be
// called while a box is being changed.
func (r *Running) Transcript() *Node {
	if r.room.Load() < 0 {
		r.root = nil
	}
	return r.root
}

// next returns the node for a step of a box, or nil if there is no transcript. That is a new node if the last
// one already has duals, as the fields of a node apply in their order.
func (b *Box) next(entries int) *Node {
	switch {
	case b.tip == nil || b.replay.room.Add(-int64(entries)) < 0:
		b.tip = nil
	case b.tip.Duals != nil:
		b.tip.Children = []*Node{{}}
		b.tip = b.tip.Children[0]
	}
	return b.tip
}

func (b *Box) noteImplied(row uint16) {
	if n := b.next(1); n != nil {
		n.Implied = append(n.Implied, int32(row))
	}
}

func (b *Box) appendFixing(fixed []Fixing, c BoxColumn, value float64) []Fixing {
	if b.tip == nil {
		return nil
	}
	return append(fixed, Fixing{c.Column, value})
}

func (b *Box) noteDuals(u *Multipliers, fixed []Fixing) {
	if b.tip == nil {
		return
	}
	duals := &Duals{}
	for _, i := range b.Rows {
		if u != nil && u[i] > 0 {
			duals.Rows = append(duals.Rows, RowDual{int32(i), precise.Sum{High: u[i] / covering.PlainFactor(b.replay.model.Rows[i])}})
		}
	}
	if n := b.next(1 + len(duals.Rows) + len(fixed)); n != nil {
		n.Duals, n.Fixed = duals, fixed
	}
}

// noteBranch returns the nodes of the two children.
func (b *Box) noteBranch(column int32) (zero, one *Node) {
	if b.tip == nil {
		return nil, nil
	}
	b.tip.Branch, b.tip.Children = Branch{Column: column}, []*Node{{}, {}}
	return b.tip.Children[0], b.tip.Children[1]
}
