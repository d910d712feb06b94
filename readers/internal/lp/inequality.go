package lp

import (
	"errors"
	"math"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// ReadInequality parses one inequality over the columns of m, as coefficients·x ≥ rhs.
func ReadInequality(text string, m *model.Model) (coefficients []float64, rhs float64, err error) {
	text = strings.NewReplacer("≥", ">=", "≤", "<=").Replace(text)
	src, err := source.Open(strings.NewReader(" "+text), "the inequality", 0)
	if err != nil {
		return nil, 0, err
	}
	defer src.Close()
	r := &lpReader{lpLexer: lpLexer{src: src, lines: &lpLines{src: src}}}
	var column []int // in m, for each of the reader's
	for j, c := range m.Columns {
		if _, added := r.columns.Add([]byte(c.Name)); added {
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
		r.fail(errors.New("the model has no column " + scan.Quote(r.model.Columns[len(column)].Name)))
	case math.IsInf(row.Lower, 0) == math.IsInf(row.Upper, 0), !strings.Contains(text, "="): // a file's > means ≥
		r.fail(errors.New("want one >= or <= with a finite right-hand side"))
	}
	if e := (*source.Error)(nil); errors.As(r.err, &e) {
		e.Line = 0
		return nil, 0, e
	}
	sign, rhs := 1.0, row.Lower
	if math.IsInf(rhs, 0) {
		sign, rhs = -1, -row.Upper
	}
	coefficients = make([]float64, len(m.Columns))
	for k, j := range r.index {
		coefficients[column[j]] = sign * r.value[k].Value()
	}
	return coefficients, rhs, nil
}
