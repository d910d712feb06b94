package certify

import (
	"slices"
	"strconv"
)

// A line is the place of a row in the file. It is a row of the model, or else a derivation.
//
// Derivations are made in any order and on several cores, and many turn out needless. Their indices
// are known only when the needed ones have been put in order. Until then, the text of a derivation has
// gaps for the indices of those that it cites.
type line struct {
	index    int  // of a row of the model, or of a derivation once it is placed
	inModel  bool // it is a row of the model
	equation bool
	inWhole  bool // a part of a split has borrowed it, or has put it in the columns of the whole

	text     []byte // from the sense to the end of the reason
	gaps     []gap
	makeText func() // if not nil, the text is not made yet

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

// shown returns a number of a row with the form f as the file has it.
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

// begin starts the line of r with the name of its rule, and makes room for so many multipliers.
func (r *row) begin(rule string, multipliers int) {
	const bytesOfTerm = 10 // as a rule
	room := multipliers + 3
	if !r.objective {
		room += len(r.terms)
	}
	r.line.text = append(append(r.appendTo(make([]byte, 0, bytesOfTerm*room)), " { "...), rule...)
}

// cite appends the index of another line, or a gap for it.
func (l *line) cite(other *line) {
	if other.inModel {
		l.text = appendInt(l.text, other.index)
	} else {
		l.gaps = append(l.gaps, gap{len(l.text), other})
	}
}

// citeSum makes the line that derives r from a sum, by the rule lin or rnd.
func (r *row) citeSum(rule string, s *sum) {
	rows, l := eachLineOnce(s.rows), r.line
	r.begin(rule, len(rows)+len(s.bounds))
	l.text, l.gaps = appendInt(l.text, len(rows)+len(s.bounds)), make([]gap, 0, len(rows))
	for _, uses := range [][]use{rows, s.bounds} {
		for _, u := range uses {
			l.cite(u.line)
			l.text = r.shown(u.shown(u.times)).appendTo(l.text)
		}
	}
}

// eachLineOnce adds up the multipliers of rows that share a line, as viprchk would take only the last.
// The two sides of an equation share one, so a total may be negative.
func eachLineOnce(uses []use) []use {
	once, place := make([]use, 0, len(uses)), map[*line]int{}
	for _, u := range uses {
		if k, found := place[u.line]; found {
			once[k].times = once[k].times.plus(once[k].shown(u.shown(u.times)))
		} else {
			place[u.line], once = len(once), append(once, u)
		}
	}
	return slices.DeleteFunc(once, func(u use) bool { return u.times.isZero() })
}
