package writers

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/model"
)

// An mpsFile writes free MPS. Fields are one blank apart, since SCIP misreads a
// line that happens to fit the fixed columns.
type mpsFile struct {
	*file
	out *stream
}

func (f mpsFile) write() {
	// Without both words CBC takes short lines for fixed format.
	f.out.text("NAME " + f.Name + " FREE\n")
	if f.Maximize {
		f.out.text("OBJSENSE\n    MAX\n") // CPLEX wants two lines; docs/solvers.md has the rest
	}
	f.rowSections()
	f.out.text("COLUMNS\n")
	f.ordinaryColumns()
	f.blockColumns()
	f.rightHandSides()
	f.ranges()
	f.bounds()
	f.out.text("ENDATA\n")
}

// label returns a name for a marker or a set of values. HiGHS reads another
// model if a row or a column has the same.
func (f mpsFile) label(stem string) string {
	name := stem
	for k := 2; f.rows.taken[name] != 0 || f.columns.taken[name] != 0; k++ {
		name = stem + strconv.Itoa(k)
	}
	return name
}

// mpsRow returns the type and the right-hand side of r. A range is stated from
// the side from which its width leads exactly to the other, if there is one.
func mpsRow(r model.Row) (kind string, rhs float64) {
	switch {
	case r.Lower == r.Upper:
		return " E ", r.Lower
	case math.IsInf(r.Upper, 1), r.IsRange() && leadsTo(r.Lower, mpsWidth(r), r.Upper):
		return " G ", r.Lower
	}
	return " L ", r.Upper
}

// mpsWidth returns a width that reads back as the range r, if there is one. The first choice is the
// difference of its decimals, as 0.3 is for -0.1 and 0.2.
func mpsWidth(r model.Row) float64 {
	exact, rough := decimal.SumOf(r.Upper).Minus(decimal.SumOf(r.Lower)).Value(), r.Upper-r.Lower
	for _, w := range []float64{exact, rough, math.Nextafter(rough, 0), math.Nextafter(rough, 2*rough)} {
		if leadsTo(r.Lower, w, r.Upper) || leadsTo(r.Upper, -w, r.Lower) {
			return w
		}
	}
	return rough
}

func leadsTo(side, width, other float64) bool {
	end, _ := scan.RangeEnd(side, width)
	return end == other
}

func (f mpsFile) rowSections() {
	f.out.text("ROWS\n N " + f.Objective + "\n")
	f.rowsOf(model.Constraint)
	kinds := [...]string{model.GreaterEqual: " G ", model.LessEqual: " L ", model.Equal: " E "}
	for _, b := range f.Blocks {
		blockGroups(f.out, b.Rows(), func(buf []byte, g model.Group) []byte {
			return appendLines(buf, kinds[g.Sense], g, "\n")
		})
	}
	if f.has(model.UserCut) {
		f.out.text("USERCUTS\n")
		f.rowsOf(model.UserCut)
	}
	if f.has(model.Lazy) {
		f.out.text("LAZYCONS\n")
		f.rowsOf(model.Lazy)
	}
}

func (f mpsFile) rowsOf(kind model.RowKind) {
	f.out.each(len(f.Rows), one, func(buf []byte, i int) []byte {
		if r := f.Rows[i]; r.Kind == kind {
			sense, _ := mpsRow(r)
			buf = put(buf, sense, r.Name, "\n")
		}
		return buf
	})
}

// A pairs lays the entries of a column out two to a line. Most solvers drop a
// third.
type pairs struct {
	column string
	count  int
}

// begin appends what comes before the name of the next entry's row.
func (p *pairs) begin(buf []byte) []byte {
	if p.count%2 == 0 {
		buf = put(buf, " ", p.column)
	}
	return append(buf, ' ')
}

// end appends what comes after it.
func (p *pairs) end(buf []byte, value float64) []byte {
	buf = appendNumber(append(buf, ' '), value)
	p.count++
	if p.count%2 == 0 {
		buf = append(buf, '\n')
	}
	return buf
}

func (f mpsFile) ordinaryColumns() {
	byColumn := f.Matrix.Transpose(len(f.Columns))
	start, links := linksByColumn(f.Model)
	marker := " " + f.label("MARKER") + " 'MARKER' "
	integer := func(j int) bool { return j >= 0 && j < len(f.Columns) && f.Columns[j].Integer }
	items := func(j int) int { return 1 + byColumn.Start[j+1] - byColumn.Start[j] + start[j+1] - start[j] }

	f.out.each(len(f.Columns), items, func(buf []byte, j int) []byte {
		c := f.Columns[j]
		if c.Integer && !integer(j-1) {
			buf = put(buf, marker, "'INTORG'\n")
		}
		p := pairs{column: c.Name}
		if c.Cost != 0 || items(j) == 1 { // GLPK and CBC know only the columns named here
			buf = p.end(put(p.begin(buf), f.Objective), c.Cost)
		}
		rows, values := byColumn.Line(j)
		for k, i := range rows {
			buf = p.end(put(p.begin(buf), f.Rows[i].Name), values[k])
		}
		for _, l := range links[start[j]:start[j+1]] {
			buf = p.end(f.Blocks[l.block].Rows().AppendName(p.begin(buf), int(l.entry.Index())), l.entry.Value())
		}
		if p.count%2 == 1 {
			buf = append(buf, '\n')
		}
		if c.Integer && !integer(j+1) {
			buf = put(buf, marker, "'INTEND'\n")
		}
		return buf
	})
}

func (f mpsFile) blockColumns() {
	var pool viewPool
	for _, b := range f.Blocks {
		if f.out.failed.Load() {
			return
		}
		v := pool.view(b)
		v.transpose()
		v.names.fill(b.Rows())
		v.addPieces(f.out, b.Columns().Len(),
			func(j int) int { return 1 + int(v.start[j+1]-v.start[j]) },
			func(buf []byte, from, to int) []byte { return f.appendBlockColumns(buf, v, from, to) })
	}
}

// appendBlockColumns is the loop in which an MPS export spends its time.
func (f mpsFile) appendBlockColumns(buf []byte, v *blockView, from, to int) []byte {
	var s stem
	var column [nameRoom]byte
	at := len(buf)
	for g := range v.Columns().Groups(from, to) {
		s.set(" ", g)
		start := v.start[g.First : g.First+len(g.Numbers)+1]
		perEntry := s.n + 10 + v.names.stride + len(" -1\n")
		buf = spare(buf[:at], int(start[len(g.Numbers)]-start[0])*perEntry+2*nameRoom)
		for k, number := range g.Numbers {
			n := s.name(column[:], number)
			entries := v.byColumn[start[k]:start[k+1]]
			if len(entries) == 0 {
				buf = put(append(buf[:at], column[:n]...), " ", f.Objective, " 0\n")
				at = len(buf)
				buf = spare(buf, int(start[len(g.Numbers)]-start[k])*perEntry+2*nameRoom)
			}
			for ; len(entries) > 0; entries = entries[min(2, len(entries)):] {
				copyWords(buf[at:], column[:], n)
				at += n
				for _, e := range entries[:min(2, len(entries))] {
					at += v.names.name(buf[at:], e.Index())
					sign := e & 1
					binary.LittleEndian.PutUint32(buf[at:], mpsValues[sign])
					at += 2 + int(sign)
				}
				at++ // keep the line end that came with the last value
			}
		}
	}
	return buf[:at]
}

// mpsValues holds " 1\n" and " -1\n".
var mpsValues = [2]uint32{' ' | '1'<<8 | '\n'<<16, ' ' | '-'<<8 | '1'<<16 | '\n'<<24}

func (f mpsFile) rightHandSides() {
	f.out.text("RHS\n") // CBC and SCIP need it even when it is empty
	set := " " + f.label("RHS") + " "
	f.out.each(len(f.Rows), one, func(buf []byte, i int) []byte {
		if _, rhs := mpsRow(f.Rows[i]); rhs != 0 {
			buf = append(appendNumber(put(buf, set, f.Rows[i].Name, " "), rhs), '\n')
		}
		return buf
	})
	for _, b := range f.Blocks {
		blockGroups(f.out, b.Rows(), func(buf []byte, g model.Group) []byte {
			if g.RHS == 0 {
				return buf
			}
			return appendLines(buf, set, g, " "+strconv.Itoa(int(g.RHS))+"\n")
		})
	}
}

func (f mpsFile) ranges() {
	if !slices.ContainsFunc(f.Rows, model.Row.IsRange) {
		return
	}
	f.out.text("RANGES\n")
	set := " " + f.label("RNG") + " "
	f.out.each(len(f.Rows), one, func(buf []byte, i int) []byte {
		if r := f.Rows[i]; r.IsRange() {
			buf = append(appendNumber(put(buf, set, r.Name, " "), mpsWidth(r)), '\n')
		}
		return buf
	})
}

func (f mpsFile) bounds() {
	f.out.text("BOUNDS\n")
	set := " " + f.label("BND") + " "
	f.out.each(len(f.Columns), one, func(buf []byte, j int) []byte {
		return appendMPSBounds(buf, set, f.Columns[j])
	})
	for _, b := range f.Blocks {
		if b.Unit {
			up := " UP" + set
			blockGroups(f.out, b.Columns(), func(buf []byte, g model.Group) []byte {
				return appendLines(buf, up, g, " 1\n")
			})
		}
	}
}

// appendMPSBounds states each bound once, and leaves none to a default on which
// solvers differ: the upper bound of an integer column, and the lower bound
// under a negative upper one.
func appendMPSBounds(buf []byte, set string, c model.Column) []byte {
	bare := func(kind string) { buf = put(buf, " ", kind, set, c.Name, "\n") }
	valued := func(kind string, v float64) {
		buf = append(appendNumber(put(buf, " ", kind, set, c.Name, " "), v), '\n')
	}
	noLower, noUpper := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1)
	switch {
	case c.Lower == c.Upper:
		valued("FX", c.Lower)
		return buf
	case noLower && noUpper:
		bare("FR")
		return buf
	case noLower:
		bare("MI")
	case c.Lower != 0 || c.Upper < 0:
		valued("LO", c.Lower)
	}
	if !noUpper {
		valued("UP", c.Upper)
	} else if c.Integer {
		bare("PL")
	}
	return buf
}
