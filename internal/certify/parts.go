package certify

import (
	"bytes"
	"context"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/record"
)

// proveSplit derives the bound of a split. Each part gets a certificate of its own, which starts from rows
// of the whole's. Its lines are then put in the whole's columns, and one more line adds the parts up.
func (a attempt) proveSplit(ctx context.Context) error {
	split := a.evidence.Split
	r := a.newReduction(split.Whole)
	for _, step := range split.Steps {
		if ctx.Err() != nil || !r.apply(step) {
			return ctx.Err()
		}
	}
	var bounds []use
	for k, part := range split.Parts {
		p, own := r.newPart(part), a.evidence.Parts[k]
		if own.Point != nil {
			p.aimAtSolution(own.Point, a)
		}
		if err := (attempt{p.certificate, own.Evidence, own.Claim}).derive(ctx, newUnbounding(part).root); err != nil {
			return err
		}
		maps.Copy(a.leftOut, p.leftOut)
		if p.bound == nil {
			continue
		}
		if p.bound.isFalse() && p.goal.wanted == nil {
			a.bound = p.inWhole(p.bound)
			return nil
		}
		bounds = append(bounds, use{p.inWhole(p.conclusion(p.bound)), one})
		for _, j := range part.Columns {
			r.price(r.piecesOf(j), r.costOf(j))
		}
	}
	a.bound = a.goal.better(a.bound, r.conclude(bounds))
	return nil
}

// A part is the certificate of one part of a split.
type part struct {
	*certificate
	source *record.Part

	// Each of its columns is a sum of the whole's, less a constant.
	sums  []form
	least []number
}

// newPart returns the certificate for a part, whose rows and bounds have their lines in the whole's.
func (r *reduction) newPart(source *record.Part) *part {
	n := len(source.Columns)
	s := &statement{model: source.Model, root: make(box, n), sides: make([][2]*row, len(source.Rows))}
	p, place := &part{source: source, sums: make([]form, n), least: make([]number, n)}, make(map[int32]int32, n)
	// borrow returns a row of the whole as one in the part's columns. The two have the same line.
	borrow := func(whole *row, f form, rhs number) *row {
		if whole == nil {
			return nil
		}
		whole.line.inWhole, f.turned = true, whole.turned
		return &row{f, rhs, whole.line}
	}
	renumbered := func(whole *row) *row {
		if whole == nil {
			return nil
		}
		f := form{terms: slices.Clone(whole.terms)}
		for k, t := range f.terms {
			f.terms[k].column = place[t.column]
		}
		return borrow(whole, f, whole.rhs)
	}
	for k, j := range source.Columns {
		place[j] = int32(k)
		p.sums[k], p.least[k] = r.sumOf(r.piecesOf(j))
		if source.IsSum[k] {
			s.root[k][0] = borrow(r.widened(r.piecesOf(j), nil, zero), single(int32(k)), zero)
		} else {
			s.root[k] = [2]*row{renumbered(r.root[j][0]), renumbered(r.root[j][1])}
		}
		if cost := fromFloat(source.Model.Columns[k].Cost); !cost.isZero() {
			s.objective.terms = append(s.objective.terms, term{int32(k), cost})
		}
	}
	for k, i := range source.Rows {
		if !source.IsPlain[k] {
			s.sides[k] = [2]*row{renumbered(r.sides[i][0]), renumbered(r.sides[i][1])}
			continue
		}
		now, columns := r.plainRow(i)
		var f form
		for _, j := range columns {
			f.terms = append(f.terms, term{place[j], one})
		}
		s.sides[k][0] = borrow(now.row, f, one)
	}
	s.narrowBySingleRows(s.root)
	p.certificate = s.newCertificate()
	return p
}

// aimAtSolution makes the value of a part's solution the wanted bound. Where that solution is the whole's, it
// takes the whole's exact numbers.
func (p *part) aimAtSolution(point []float64, whole attempt) {
	x := make([]number, len(point))
	for k, j := range p.source.Columns {
		if x[k] = fromFloat(point[k]); whole.solution != nil && whole.claim.Point[j] == point[k] {
			x[k] = whole.solution[j]
		}
	}
	p.goal.wanted = new(p.objective.valueAt(x))
}

// inWhole returns a row of the part in the whole's columns, and rewrites all lines that it rests on.
func (p *part) inWhole(r *row) *row {
	p.rewrite(r.line)
	whole := &row{form{turned: r.turned}, r.rhs, r.line}
	for _, t := range r.terms {
		whole.rhs = whole.rhs.plus(t.value.times(p.least[t.column]))
		for _, member := range p.sums[t.column].terms {
			whole.terms = append(whole.terms, term{member.column, t.value})
		}
	}
	return whole
}

// rewrite puts a line in the whole's columns, and those that it cites. Its reason stays, as each column is
// replaced by the same sum everywhere.
func (p *part) rewrite(l *line) {
	if l.inWhole {
		return
	}
	if l.makeText != nil {
		l.makeText()
	}
	end := bytes.IndexByte(l.text, '{') - 1
	text := p.expanded(bytes.Fields(l.text[:end]), len(l.text))
	for k, g := range l.gaps {
		l.gaps[k].at += len(text) - end
		p.rewrite(g.line)
	}
	l.text, l.makeText, l.inWhole = append(text, l.text[end:]...), nil, true
}

// expanded returns the text of a row in the whole's columns, given its words: the sense, the right side, the
// number of terms, and a column and a value for each.
func (p *part) expanded(words [][]byte, room int) []byte {
	parse := func(word []byte) number {
		v, _ := new(big.Rat).SetString(string(word))
		return fromRat(v)
	}
	terms, count, shift := make([]byte, 0, 2*room), 0, zero
	for pair := range slices.Chunk(words[3:], 2) {
		k, _ := strconv.Atoi(string(pair[0]))
		for _, member := range p.sums[k].terms {
			terms, count = append(append(appendInt(terms, member.column), ' '), pair[1]...), count+1
		}
		if !p.least[k].isZero() {
			shift = shift.plus(parse(pair[1]).times(p.least[k]))
		}
	}
	text := append(append(make([]byte, 0, len(terms)+room), ' '), words[0]...)
	return append(appendInt(parse(words[1]).plus(shift).appendTo(text), count), terms...)
}
