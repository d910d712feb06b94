package extform

import (
	"slices"

	"github.com/extform/extform/model"
)

// The paper form removes nothing from a term. It states in rows what the other
// forms do by deleting columns, or can do without.

// paperFixings adds the rows that fix the support's earlier columns to 0 and
// bound its later ones by the multiplier.
func (b *builder) paperFixings(f *frame, multiplier int32) {
	name := f.carried.columnName
	b.block.BeginRows(zeroRow, f.termPath, model.Equal, 0)
	for _, j := range f.support[:f.term] {
		b.block.AddRow(name[j], model.Plus(f.column[j]))
	}
	b.block.BeginRows(boundRow, f.termPath, model.LessEqual, 0)
	for _, j := range f.support[f.term+1:] {
		b.block.AddRow(name[j], model.Plus(f.column[j]), model.Minus(multiplier))
	}
}

// paperInnerBounds bounds the columns from first on, which the level below has
// added, by the multiplier.
func (b *builder) paperInnerBounds(f *frame, first, multiplier int32) {
	b.block.BeginRows(innerBoundRow, f.termPath, model.LessEqual, 0)
	for j := first; int(j) < b.block.Columns().Len(); j++ {
		b.block.AddRow(j-first+1, model.Plus(j), model.Minus(multiplier))
	}
}

// cancel removes the multiplier from a row that ends in it and has it as a copy
// too.
func cancel(row []model.Entry, multiplier int32) []model.Entry {
	if k := slices.Index(row, model.Plus(multiplier)); k >= 0 {
		return slices.Delete(row[:len(row)-1], k, k+1)
	}
	return row
}

// paperSizes returns the size of the disjunction on each row of in. All terms of
// a level are alike, so this is a recurrence and not a walk.
func paperSizes(in *instance, level int) []size {
	m, n := float64(in.rows.Len()), float64(len(in.columnName))
	sizes := make([]size, in.rows.Len())
	inner := size{rows: m, entries: float64(len(in.rows.Items)) + m}
	for l := 2; l <= level && inner.entries < astronomical; l++ {
		var all size
		for i := range sizes {
			k := float64(len(in.rows.At(i)))
			pairs := k * (k - 1) / 2
			s := size{rows: 1 + n + 2*pairs, columns: k * n, entries: k + k*n + 3*pairs, links: n, rowGroups: 2 + 3*k, columnGroups: 1 + k}
			s.add(inner, k)
			s.add(size{rows: 1, entries: 2}, k*inner.columns)
			if l == 2 {
				for _, j := range in.rows.At(i) {
					s.entries -= 2 * float64(in.uses[j])
				}
			}
			sizes[i] = s
			all.add(s.nested(), 1)
		}
		inner = all
	}
	return sizes
}
