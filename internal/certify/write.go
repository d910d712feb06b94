package certify

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/extform/extform/proof"
)

// write writes the certificate, and returns the range that it proves. It may be called only once.
func (c *certificate) write(out io.Writer) (proof.Range, error) {
	var order []*line
	var bound, value *number
	var r proof.Range
	if c.bound != nil {
		last := c.conclusion(c.bound)
		order, bound, r.Infeasible = last.line.place(nil, len(c.lines)), &last.rhs, last.isFalse()
	}
	if c.solution != nil {
		value = new(c.objective.valueAt(c.solution))
	}
	w := bufio.NewWriterSize(out, 1<<16) // it keeps its first error for Flush
	c.writeModel(w)
	if r.Infeasible {
		_, _ = w.WriteString("RTP infeas\n")
	} else {
		r = c.writeRange(w, bound, value)
	}
	c.writeSolution(w)
	writeDerivations(w, order)
	return r, w.Flush()
}

// writeRange writes the range between a bound and the value of a solution, of which either may be nil.
func (c *certificate) writeRange(w *bufio.Writer, bound, value *number) proof.Range {
	lower, upper := bound, value
	if c.model.Maximize {
		lower, upper = value, bound
	}
	writeEnd := func(end *number, infinity string) *big.Rat {
		if end == nil {
			_, _ = w.WriteString(infinity)
			return nil
		}
		v := c.objective.shown(*end)
		_, _ = w.Write(v.appendTo(nil))
		return v.plus(fromFloat(c.model.Constant)).big()
	}
	_, _ = w.WriteString("RTP range")
	r := proof.Range{Lower: writeEnd(lower, " -inf"), Upper: writeEnd(upper, " inf")}
	_ = w.WriteByte('\n')
	return r
}

func (c *certificate) writeSolution(w *bufio.Writer) {
	if c.solution == nil {
		_, _ = w.WriteString("SOL 0\n")
		return
	}
	var nonzeros form
	for j, v := range c.solution {
		if !v.isZero() {
			nonzeros.terms = append(nonzeros.terms, term{int32(j), v})
		}
	}
	_, _ = fmt.Fprintf(w, "SOL 1\nbest%s\n", nonzeros.appendTerms(nil))
}

// writeModel writes the sections up to CON.
func (s *statement) writeModel(w *bufio.Writer) {
	m := s.model
	_, _ = w.WriteString("% A certificate from extform. To check it: extform verify MODEL FILE\n")
	if m.Constant != 0 {
		_, _ = fmt.Fprintf(w, "%% The model's objective also has the constant %v, which this format has no place for.\n", m.Constant)
	}
	var names, integers []byte
	count := 0
	for j, c := range m.Columns {
		names = append(append(names, ' '), word(c.Name)...)
		if c.Integer {
			integers, count = appendInt(integers, j), count+1
		}
	}
	sense, costs := "min", form{terms: s.objective.terms, turned: m.Maximize}
	if m.Maximize {
		sense = "max"
	}
	_, _ = fmt.Fprintf(w, "VER 1.0\nVAR %d\n%s\nINT %d\n%s\nOBJ %s\n%s\nCON %d %d\n",
		len(m.Columns), names, count, integers, sense, costs.appendTerms(nil), len(s.lines), s.bounds)
	var text []byte
	for _, l := range s.lines {
		text = append(l.appendTo(append(text[:0], word(l.name)...)), '\n')
		_, _ = w.Write(text)
	}
}

// word returns a name as one word, which viprchk does not take for a comment. Names are only for
// people, so two may come out the same.
func word(name string) string {
	const longest = 255 // characters
	if name == "" || name[0] == '%' {
		name = "_" + name
	}
	if len(name) > longest {
		name = fmt.Sprintf("%.*s", longest, name)
	}
	return strings.Map(func(r rune) rune {
		if r <= ' ' {
			return '_'
		}
		return r
	}, name)
}

// place appends l to an order of derivations, after all that it cites, and gives them their indices.
// The first of the order has the index start.
func (l *line) place(order []*line, start int) []*line {
	if l.placed {
		return order
	}
	if l.makeText != nil {
		l.makeText()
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

// writeDerivations writes the section DER.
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
