package cli

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
)

// The verdicts.
const valid, invalid, undecided = "valid", "invalid", "undecided"

type checkReport struct {
	Inequality     string          `json:"inequality"`
	Pitch          *int            `json:"pitch"`
	Verdict        string          `json:"verdict"`
	Reason         string          `json:"reason,omitempty"`
	Counterexample []string        `json:"counterexample,omitzero"`
	Knapsack       *knapsackReport `json:"knapsack,omitempty"`
}

// An inequality is a·x ≥ b, with a coefficient for each column of a model.
type inequality struct {
	a []int64
	b int64
}

// check prints the pitch and the validity of one inequality.
func (s *session) check(f *flagValues) error {
	in := f.input()
	reportFile, err := s.begin(f, in)
	if err != nil {
		return err
	}
	m, _, err := s.read(in)
	if err != nil {
		return err
	}
	if f.IsSet("row") {
		if m, err = onlyRow(m, f.String("row")); err != nil {
			return s.inputError(err)
		}
	}
	q, err := readInequality(f.Args().Get(1), m)
	if err != nil {
		return usageError(err.Error())
	}
	var sides []knapsep.Side
	if len(m.Rows) == 1 {
		if sides, _, err = knapsep.Sides(m, 0); err != nil {
			return s.inputError(err)
		}
	}
	var r checkReport
	if len(sides) == 0 {
		r, err = checkCovering(m, q)
	}
	for k := 0; k < len(sides) && err == nil && r.Verdict != valid && r.Verdict != invalid; k++ {
		r, err = checkKnapsack(m, sides[k], q)
	}
	if err != nil {
		return s.inputError(err)
	}
	if r.Inequality, s.report.Check = q.format(m), &r; !s.outputs.usesStdout() {
		if _, err := os.Stdout.WriteString(r.text()); err != nil {
			return err
		}
	}
	return s.finish(reportFile)
}

func onlyRow(m *model.Model, name string) (*model.Model, error) {
	i := slices.IndexFunc(m.Rows, func(r model.Row) bool { return r.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("there is no row %q", name)
	}
	one := &model.Model{Columns: m.Columns}
	columns, values := m.Matrix.Line(i)
	one.AddRow(m.Rows[i], columns, values)
	return one, nil
}

// readInequality parses text, and scales its decimals exactly to integers.
func readInequality(text string, m *model.Model) (inequality, error) {
	values, rhs, err := readers.ReadInequality(text, m)
	if err != nil {
		return inequality{}, err
	}
	exact, scale := make([]big.Rat, len(values)+1), big.NewRat(1, 1)
	for j, v := range append(values, rhs) {
		if j < len(values) && v != 0 && !m.Columns[j].IsBinary() {
			return inequality{}, fmt.Errorf("the inequality: column %s is not binary", m.Columns[j].Name)
		}
		exact[j].SetString(strconv.FormatFloat(v, 'g', -1, 64))
		scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(&exact[j], scale).Denom()))
	}
	whole, total := make([]int64, len(exact)), new(big.Int)
	for j := range exact {
		n := exact[j].Mul(&exact[j], scale).Num()
		if whole[j] = n.Int64(); total.Add(total, new(big.Int).Abs(n)).BitLen() > 60 {
			return inequality{}, errors.New("the inequality: as integers, its numbers sum to more than 2⁶⁰")
		}
	}
	return inequality{whole[:len(values)], whole[len(values)]}, nil
}

// format writes q in LP syntax, as a ≤ if that has no negative coefficient.
func (q inequality) format(m *model.Model) string {
	sign, sense := int64(1), " >= "
	if len(q.a) > 0 && slices.Max(q.a) <= 0 && slices.Min(q.a) < 0 {
		sign, sense = -1, " <= "
	}
	var terms []string
	for j, a := range q.a {
		if a *= sign; a != 0 {
			term := strings.TrimPrefix(strconv.FormatInt(max(a, -a), 10)+" ", "1 ") + m.Columns[j].Name
			terms = append(terms, map[bool]string{true: "+ ", false: "- "}[a > 0]+term)
		}
	}
	if len(terms) == 0 {
		terms = []string{"0"}
	}
	return strings.TrimPrefix(strings.Join(terms, " "), "+ ") + sense + strconv.FormatInt(sign*q.b, 10)
}

func pitchOf(a []int64, b int64) *int {
	if p, ok := extform.PitchOf(a, b); ok {
		return &p
	}
	return nil
}

func checkCovering(m *model.Model, q inequality) (checkReport, error) {
	r := checkReport{Pitch: pitchOf(q.a, q.b)}
	ones, found, err := extform.Counterexample(m, q.a, q.b)
	if err != nil && !errors.Is(err, extform.ErrWorkLimit) {
		return r, err
	}
	r.decide(m, ones, found, err != nil)
	return r, nil
}

// decide gives the verdict on the result of a search. That saw a relaxation of m,
// so what it found counts only if it satisfies all of m.
func (r *checkReport) decide(m *model.Model, ones []int32, found, gaveUp bool) {
	switch {
	case gaveUp:
		r.Verdict, r.Reason = undecided, "the search reached its work limit"
	case !found:
		r.Verdict = valid
	default:
		r.Verdict, r.Counterexample = invalid, columnNames(m, ones)
		if broken := firstBroken(m, ones); broken != "" {
			r.Verdict, r.Counterexample = undecided, nil
			r.Reason = "the point found against it breaks " + broken + ", which the search does not see in full"
		}
	}
}

// firstBroken names a row or a column that keeps the binary columns with these ones
// from being part of a solution. A continuous column that is in one row only takes
// whatever value suits it; any other that is not binary stays as near 0 as it may.
func firstBroken(m *model.Model, ones []int32) string {
	x, uses := make([]float64, len(m.Columns)), make([]int, len(m.Columns))
	for j, c := range m.Columns {
		if x[j] = max(c.Lower, min(c.Upper, 0)); c.Lower > c.Upper || c.Integer && x[j] != math.Trunc(x[j]) {
			return "a bound of " + c.Name
		}
	}
	for _, j := range ones {
		x[j] = 1
	}
	for _, j := range m.Matrix.Index {
		uses[j]++
	}
	for i, row := range m.Rows {
		columns, values := m.Matrix.Line(i)
		var least, most float64
		for k, j := range columns {
			from, to := values[k]*x[j], values[k]*x[j]
			if c := m.Columns[j]; !c.Integer && uses[j] == 1 {
				from, to = values[k]*c.Lower, values[k]*c.Upper
			}
			least, most = least+min(from, to), most+max(from, to)
		}
		if most < row.Lower-model.Tolerance || least > row.Upper+model.Tolerance {
			return "row " + row.Name
		}
	}
	return ""
}

func (r *checkReport) text() string {
	var b strings.Builder
	line := func(key, value string) {
		if value != "" {
			fmt.Fprintf(&b, "%-15s %s\n", key, value)
		}
	}
	line("inequality", r.Inequality)
	if r.Pitch != nil {
		line("pitch", strconv.Itoa(*r.Pitch))
	} else {
		line("pitch", "none")
	}
	line("verdict", r.Verdict)
	line("reason", r.Reason)
	if len(r.Counterexample) > 0 {
		line("counterexample", strings.Join(r.Counterexample, " = ")+" = 1, all other binary columns 0")
	} else if r.Verdict == invalid {
		line("counterexample", "all binary columns 0")
	}
	if r.Knapsack != nil {
		r.Knapsack.lines(line)
	}
	return b.String()
}
