package readers

import (
	"errors"
	"math"
	"strings"

	"github.com/extform/extform/model"
)

// ReadInequality parses one inequality in LP syntax over the columns of m, such
// as "x1 + 2 x3 >= 2". It returns it as coefficients·x ≥ rhs, with a coefficient
// for each column of m; a ≤ is turned round.
func ReadInequality(text string, m *model.Model) (coefficients []float64, rhs float64, err error) {
	text = strings.NewReplacer("≥", ">=", "≤", "<=").Replace(text)
	src, err := open(strings.NewReader(" "+text), "the inequality", 0)
	if err != nil {
		return nil, 0, err
	}
	defer src.close()
	r := &lpReader{lpLexer: lpLexer{src: src, lines: &lpLines{src: src}}}
	var column []int // in m, for each of the reader's
	for j, c := range m.Columns {
		if _, added := r.columns.add([]byte(c.Name)); added {
			r.model.AddColumn(c)
			column, r.position = append(column, j), append(r.position, 0)
		}
	}
	r.known = true
	r.advance()
	r.row(model.Constraint)
	row := r.model.Rows[0]
	switch {
	case r.kind != tokenEOF:
		r.want("nothing more")
	case len(r.model.Columns) > len(column):
		r.fail(errors.New("the model has no column " + quote(r.model.Columns[len(column)].Name)))
	case math.IsInf(row.Lower, 0) == math.IsInf(row.Upper, 0), !strings.Contains(text, "="): // a file's > means ≥
		r.fail(errors.New("want one >= or <= with a finite right-hand side"))
	}
	if e := (*Error)(nil); errors.As(r.err, &e) {
		e.Line = 0
		return nil, 0, e
	}
	sign, rhs := 1.0, row.Lower
	if math.IsInf(rhs, 0) {
		sign, rhs = -1, -row.Upper
	}
	coefficients = make([]float64, len(m.Columns))
	for k, j := range r.index {
		coefficients[column[j]] = sign * r.value[k]
	}
	return coefficients, rhs, nil
}
