package vipr

import (
	"bufio"
	"slices"
	"strconv"
)

// A line is a row of the model or a derivation. Derivations are made in any order and on several
// cores, and many turn out needless. So their text has gaps for the indices of other derivations,
// which are known only when the needed ones have been put in order.
type line struct {
	index    int  // of a row of the model, or of a derivation once it is placed
	given    bool // it is a row of the model
	equation bool

	text []byte // from the sense to the end of the reason
	gaps []gap
	make func() // if not nil, it makes the text

	placed bool
	last   int // the index of the last derivation that cites this one
}

// A gap is a place in a text for the index of a derivation.
type gap struct {
	at   int
	line *line
}

func appendInt[T int | int32](text []byte, v T) []byte {
	return strconv.AppendInt(append(text, ' '), int64(v), 10)
}

// shown returns a number with the sign that it has in a row of the file.
func (f form) shown(v number) number {
	if f.turned {
		return v.negated()
	}
	return v
}

// appendTerms appends the left side of a row.
func (f form) appendTerms(text []byte) []byte {
	if f.objective {
		return append(text, " OBJ"...)
	}
	text = appendInt(text, len(f.terms))
	for _, t := range f.terms {
		text = f.shown(t.value).appendTo(appendInt(text, t.column))
	}
	return text
}

// appendTo appends a row without its name.
func (r *row) appendTo(text []byte) []byte {
	sense := " G"
	if r.line.equation {
		sense = " E"
	} else if r.turned {
		sense = " L"
	}
	return r.appendTerms(r.shown(r.rhs).appendTo(append(text, sense...)))
}

// begin starts the derivation of r by a rule that has so many multipliers.
func (l *line) begin(r *row, rule string, multipliers int) {
	const bytesOfTerm = 10 // as a rule
	room := multipliers + 3
	if !r.objective {
		room += len(r.terms)
	}
	l.text = append(append(r.appendTo(make([]byte, 0, bytesOfTerm*room)), " { "...), rule...)
}

func (l *line) cite(other *line) {
	if other.given {
		l.text = appendInt(l.text, other.index)
	} else {
		l.gaps = append(l.gaps, gap{len(l.text), other})
	}
}

func (l *line) assume(r *row) { l.begin(r, "asm", 0) }

func (l *line) unsplit(r *row, cited ...*row) {
	l.begin(r, "uns", 0)
	for _, other := range cited {
		l.cite(other.line)
	}
}

// combine derives r from a sum, by the rule lin or rnd.
func (l *line) combine(r *row, rule string, s *sum) {
	rows := eachLineOnce(s.rows)
	l.begin(r, rule, len(rows)+len(s.bounds))
	l.text = appendInt(l.text, len(rows)+len(s.bounds))
	for _, uses := range [][]use{rows, s.bounds} {
		for _, u := range uses {
			l.cite(u.line)
			l.text = r.shown(u.shown(u.times)).appendTo(l.text)
		}
	}
}

// eachLineOnce adds up the multipliers of rows that share a line, as viprchk takes only the last.
// The two sides of an equation do, and the total may then be negative.
func eachLineOnce(uses []use) (once []use) {
	place := map[*line]int{}
	for _, u := range uses {
		if k, found := place[u.line]; found {
			once[k].times = once[k].times.plus(once[k].shown(u.shown(u.times)))
		} else {
			place[u.line], once = len(once), append(once, u)
		}
	}
	return slices.DeleteFunc(once, func(u use) bool { return u.times.isZero() })
}

// place appends l to an order of derivations, after all that it needs. The order starts at an index.
func (l *line) place(order []*line, start int) []*line {
	if l.placed {
		return order
	}
	if l.make != nil {
		l.make()
	}
	for _, g := range l.gaps {
		order = g.line.place(order, start)
	}
	l.placed, l.index, l.last = true, start+len(order), -1
	for _, g := range l.gaps {
		g.line.last = l.index
	}
	return append(order, l)
}

// writeDerivations writes the section DER. Errors stay in w.
func writeDerivations(w *bufio.Writer, order []*line) {
	text := append(appendInt([]byte("DER"), len(order)), '\n')
	_, _ = w.Write(text)
	for _, l := range order {
		text = strconv.AppendInt(append(text[:0], 'd'), int64(l.index), 10)
		from := 0
		for _, g := range l.gaps {
			text, from = appendInt(append(text, l.text[from:g.at]...), g.line.index), g.at
		}
		text = append(append(text, l.text[from:]...), " }"...)
		text = append(appendInt(text, l.last), '\n')
		_, _ = w.Write(text)
	}
}
