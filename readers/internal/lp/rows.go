package lp

import (
	"errors"
	"fmt"
	"math"
	"regexp"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers/internal/mip"
)

// column takes a name and returns its column.
func (r *lpReader) column() int32 {
	j, added := r.columns.Add(r.text)
	if added {
		// The place in the expression at hand is booked with the column.
		r.src.BookOne(int(j), source.Growth*(source.ColumnBytes+4+4+16)+2*source.NameBytes+2*len(r.text))
		r.model.Columns = source.Push(r.model.Columns, model.Continuous(r.columns.List[j], 0))
		r.position = source.Push(r.position, 0)
		if r.byWords && !isPlainName(r.text) && r.src.Book(source.Growth*24+source.NameBytes+2*len(r.text)) {
			r.odd = source.Push(r.odd, oddName{r.columns.List[j], r.src.Line})
		}
	}
	r.advance()
	return j
}

// signs takes any number of signs and returns their product.
func (r *lpReader) signs() float64 {
	sign := 1.0
	for ; r.kind == tokenSign; r.advance() {
		sign *= r.amount
	}
	return sign
}

// generalConstraint matches the right side of a row such as "r = MAX ( x , y )".
var generalConstraint = regexp.MustCompile(`(?i)^(max|min|abs|and|or|norm|pwl|poly|pow|exp|log|sin|cos|tan)\s*\(`)

// signedNumber takes a number that may be infinite.
func (r *lpReader) signedNumber() float64 {
	v := r.signs() * r.amount
	if r.kind != tokenNumber {
		if r.kind == tokenName && generalConstraint.Match(r.text[:min(len(r.text)+len(r.rest), 20)]) {
			r.fail(mip.Refuse(mip.Unsupported["GENCONS"]))
		}
		r.want("a number")
		return 0
	}
	r.advance()
	return v
}

// expression reads a sum of terms and constants, and reports whether there were
// any. With oneLine, it does not go on after a line that has no column.
func (r *lpReader) expression(oneLine bool) (found bool) {
	r.index, r.value, r.constant, r.bare = r.index[:0], r.value[:0], decimal.Sum{}, false
	ends := func() bool { return oneLine && r.first && len(r.index) == 0 }
	goesOn := func() bool {
		if found {
			return r.kind == tokenSign && !ends()
		}
		return r.kind == tokenSign || r.kind == tokenNumber || r.kind == tokenName
	}
	for ; goesOn(); found = true {
		v := r.signs()
		if r.kind == tokenNumber {
			v *= r.amount
			r.advance()
			if r.kind != tokenName || ends() {
				if r.kind == tokenNumber && !r.first {
					r.fail(errors.New("found the number " + scan.Quote(r.text) + " after a number; if it is the name of a column, write the model as MPS"))
				}
				r.constant.Add(v)
				r.bare = true
				continue
			}
		}
		if r.kind != tokenName {
			r.want("a number or a column after the sign")
			break
		}
		r.term(v)
	}
	for _, j := range r.index {
		r.position[j] = 0
	}
	return found
}

func (r *lpReader) term(v float64) {
	line, j := r.src.Line, r.column()
	if r.position[j] == 0 {
		r.index, r.value = source.Push(r.index, j), source.Push(r.value, decimal.Sum{})
		r.position[j] = int32(len(r.index))
	}
	sum := &r.value[r.position[j]-1]
	if sum.Add(v); sum.IsRounded() {
		r.src.Book(decimal.SumBytes)
	}
	if total := sum.Value(); !scan.Possible(total, total) {
		r.failAt(line, "column "+scan.Quote(r.columns.List[j])+" has an infinite coefficient")
	}
}

// settle returns the value of a finished sum, for the statement that starts in this line. A rounded
// sum does not end the reading, as it must have no say in which reading is chosen.
func (r *lpReader) settle(line int, sum decimal.Sum) float64 {
	if sum.IsRounded() && r.src.Exact && r.rounded == nil {
		r.rounded = r.src.RoundedSum(line, sum.Value())
	}
	return sum.Value()
}

// rightSide takes a number, and returns it less the constant on the other side.
func (r *lpReader) rightSide(line int, constant decimal.Sum) float64 {
	return r.settle(line, decimal.SumOf(r.signedNumber()).Minus(constant))
}

// sides is the interval that comparisons confine something to.
type sides struct{ lower, upper *float64 }

// limit applies "something sense v".
func (s sides) limit(sense, v float64) {
	v = scan.OrInfinite(v)
	if sense >= 0 {
		*s.lower = v
	}
	if sense <= 0 {
		*s.upper = v
	}
}

// comparison takes <=, >= or =.
func (r *lpReader) comparison(want string) (sense float64) {
	sense = r.amount
	if r.kind != tokenSense {
		r.want(want)
	}
	r.advance()
	return sense
}

// secondSide reads the end of "a <= something <= b", if it is there.
func (r *lpReader) secondSide(line int, s sides, firstSense float64, constant decimal.Sum) {
	if r.kind != tokenSense {
		return
	}
	if firstSense == 0 || r.amount != firstSense {
		r.want("a range that runs one way")
	}
	r.advance()
	s.limit(firstSense, r.rightSide(line, constant))
}

// row reads "expression sense number", its mirror image, or a range.
func (r *lpReader) row(kind model.RowKind) {
	row, line := model.Row{Lower: math.Inf(-1), Upper: math.Inf(1), Kind: kind}, r.src.Line
	s := sides{&row.Lower, &row.Upper}
	r.splitLabel()
	if r.kind == tokenLabel {
		row.Name = string(r.text)
		r.advance()
	}
	mirrored := r.expression(false) && len(r.index) == 0
	bare := r.bare
	left, sense := r.constant, r.comparison("+, -, <=, >= or =")
	switch {
	case !mirrored:
		s.limit(sense, r.rightSide(line, left))
	case r.expression(true):
		s.limit(-sense, r.settle(line, left.Minus(r.constant)))
		r.secondSide(line, s, sense, r.constant)
	default:
		r.want("a number or a column")
	}
	r.markRow(row.Name, line, bare && (!mirrored || left.Value() != 0 && len(r.index) == 0))
	r.headingWithin()
	if !r.first && r.kind != tokenHeading && r.kind != tokenLabel && r.kind != tokenEOF {
		r.want("the end of the line: only a number may stand on the right")
	}
	if !scan.Possible(row.Lower, row.Upper) {
		r.failAt(line, fmt.Sprintf("the row has to lie between %v and %v", row.Lower, row.Upper))
	}
	if !r.src.BookOne(len(r.model.Rows), source.Growth*(source.RowBytes+source.EntryBytes*len(r.value))+source.NameBytes+len(row.Name)) {
		return
	}
	a := &r.model.Matrix
	if a.Start == nil {
		a.Start = []int{0}
	}
	for k, sum := range r.value {
		if v := r.settle(line, sum); v != 0 {
			a.Index, a.Value = source.Push(a.Index, r.index[k]), source.Push(a.Value, v)
		}
	}
	a.Start, r.model.Rows = source.Push(a.Start, len(a.Index)), source.Push(r.model.Rows, row)
}
