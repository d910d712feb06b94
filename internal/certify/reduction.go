package certify

import (
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

// A certificate cannot derive that a dominated column is 0, and it need not. A column that stands for
// others is written as the sum of them all. That sum is whole, and it satisfies the reduced rows.

// A piece is a column of the model, or what a step by the rule Outdone makes of a pair u + v ≥ 1. That is
// u + v - 1, which is 1 if both are. Pieces are numbered after the columns. None is negative.
type piece = int32

// A pairPiece is a piece of the second kind.
type pairPiece struct {
	*row         // says that it is at least 0: the piece is the row's slack
	name  int32  // the column whose cost it has
	price number // for which some later row has taken it into the objective
}

// A pieceRow says that the sum of some pieces is at least 1.
type pieceRow struct {
	*row
	pieces []piece
}

// A reduction follows the steps of a split in exact numbers.
type reduction struct {
	*certificate
	stated    *model.Model // the model of the records
	pieces    [][]piece    // for each column, the pieces of its sum; nil while that is the column alone
	owner     []int32      // for each piece, a column whose sum has had it; see ownerOf
	pairs     []pairPiece
	rewritten map[int32]pieceRow // the rows that a step has derived anew
	paid      []use              // rows that add up to the part of the objective that the steps have settled
}

func (c *certificate) newReduction(stated *model.Model) *reduction {
	r := &reduction{certificate: c, stated: stated, pieces: make([][]piece, len(c.root)), owner: make([]int32, len(c.root)), rewritten: map[int32]pieceRow{}}
	for j := range r.owner {
		r.owner[j] = int32(j)
	}
	return r
}

func (r *reduction) piecesOf(j int32) []piece {
	if r.pieces[j] == nil {
		return []piece{j}
	}
	return r.pieces[j]
}

// ownerOf returns the column whose sum has a piece now.
func (r *reduction) ownerOf(p piece) int32 {
	j := r.owner[p]
	for r.owner[j] != j {
		j, r.owner[j] = r.owner[j], r.owner[r.owner[j]]
	}
	return j
}

func (r *reduction) pair(p piece) *pairPiece {
	if k := int(p) - len(r.root); k >= 0 {
		return &r.pairs[k]
	}
	return nil
}

func (r *reduction) costOf(j int32) number {
	return fromFloat(r.model.Sense() * r.model.Columns[j].Cost)
}

// sumOf returns the sum of some pieces as f - least. So f ≥ least says that it is not negative.
func (r *reduction) sumOf(pieces []piece) (f form, least number) {
	for _, p := range pieces {
		if pair := r.pair(p); pair != nil {
			f.terms, least = append(f.terms, pair.terms...), least.plus(pair.rhs)
		} else {
			f.terms = append(f.terms, term{p, one})
		}
	}
	return f, least
}

// widened returns the row which says that the sum of some pieces is at least need, from some rows on fewer
// of them. Those rows have the pieces in had. It returns nil if they do not give that.
func (r *reduction) widened(pieces, had []piece, need number, rows ...use) *row {
	for _, p := range pieces {
		if pair := r.pair(p); pair != nil && !slices.Contains(had, p) {
			rows = append(rows, use{pair.row, one})
		}
	}
	f, least := r.sumOf(pieces)
	switch s := r.adder.complete(r.root, f, rows...); {
	case !s.gives(least.plus(need)):
		return nil
	case len(rows) == 1 && len(s.bounds) == 0:
		f.turned = rows[0].turned
		return &row{f, s.rhs, rows[0].line}
	default:
		return deferred(f, s.rhs, func() *sum { return s })
	}
}

// plainRow returns row i of the model in the sums that its columns are in now. The row is nil if that
// does not follow.
func (r *reduction) plainRow(i int32) (now pieceRow, columns []int32) {
	from, found := r.rewritten[i]
	if !found {
		from.pieces = covering.AppendPlain(nil, r.stated, int(i))
		from.row = r.coveringRow(r.root, r.sidesOf(i)[0], from.pieces, 1)
	}
	for _, p := range from.pieces {
		columns = append(columns, r.ownerOf(p))
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	for _, j := range columns {
		now.pieces = append(now.pieces, r.piecesOf(j)...)
	}
	if from.row != nil {
		now.row = r.widened(now.pieces, from.pieces, one, use{from.row, one})
	}
	return now, columns
}

// price notes that the objective takes in some pieces at a price.
func (r *reduction) price(pieces []piece, price number) {
	for _, p := range pieces {
		if pair := r.pair(p); pair != nil {
			pair.price = price
		}
	}
}

// apply follows a step, and reports whether its rows could be derived.
func (r *reduction) apply(step covering.Step) bool {
	j, other := step.Column, step.Other
	if step.Rule == covering.Dominated {
		long, short := r.piecesOf(other), r.piecesOf(j)
		if len(long) < len(short) {
			long, short = short, long
		}
		r.pieces[other], r.pieces[j], r.owner[j] = append(long, short...), nil, other
		return true
	}
	taken, _ := r.plainRow(step.Row)
	if taken.row == nil {
		return false
	}
	if step.Rule == covering.Alone {
		r.paid = append(r.paid, use{taken.row, r.costOf(j)})
		r.price(taken.pieces, r.costOf(j))
		return true
	}
	both := piece(len(r.owner))
	for _, rows := range step.Triangles {
		first, columns := r.plainRow(rows[0])
		second, _ := r.plainRow(rows[1])
		if first.row == nil || second.row == nil {
			return false
		}
		third, half := r.piecesOf(columns[0]+columns[1]-other), one.over(integer(2))
		f, _ := r.sumOf(slices.Concat(taken.pieces, third))
		s := r.adder.complete(r.root, f, use{taken.row, half}, use{first.row, half}, use{second.row, half})
		r.rewritten[rows[0]] = pieceRow{s.round(), append([]piece{both}, third...)}
	}
	r.price(taken.pieces, r.costOf(other))
	r.pairs, r.owner, r.pieces[other] = append(r.pairs, pairPiece{row: taken.row, name: other}), append(r.owner, other), []piece{both}
	return true
}

// conclude adds up the rows of the steps and the given rows of the parts to a bound on the objective, or
// returns nil. Each piece costs at least its price, and the rest of its cost is on a piece that is not negative.
func (r *reduction) conclude(ofParts []use) *row {
	uses := slices.Concat(r.paid, ofParts)
	for _, pair := range r.pairs {
		uses = append(uses, use{pair.row, r.costOf(pair.name).minus(pair.price)})
	}
	s := r.adder.complete(r.root, r.objective, slices.DeleteFunc(uses, func(u use) bool { return u.times.sign() <= 0 })...)
	if s == nil {
		return nil
	}
	return s.derive(s.rhs)
}
