package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// A knapsackReport describes an inequality on the items of a knapsack.
type knapsackReport struct {
	Complemented []string      `json:"complemented,omitempty"`
	Classes      []classReport `json:"classes"`
	Signature    *int64        `json:"signature"`
	// DominatedBy is an inequality, "none" or "undecided". It is empty unless the verdict is valid.
	DominatedBy string `json:"dominated_by,omitempty"`
}

type classReport struct {
	Coefficient int64    `json:"coefficient"`
	Drag        []string `json:"drag"`
	Leaders     []string `json:"leaders"`
	Lightest    string   `json:"lightest"`
}

// onItems restates q for the items of a side. A column of q that the side lacks
// becomes an item without weight, unless it is fixed. Coefficients may be negative.
func onItems(m *model.Model, side knapsep.Side, q inequality) (knapsep.Side, knapsep.Cut) {
	cut, rest := knapsep.Cut{RHS: q.b}, slices.Clone(q.a)
	for k, j := range side.Columns {
		a := rest[j]
		if rest[j] = 0; side.Complemented[k] {
			a, cut.RHS = -a, cut.RHS-a
		}
		cut.Coefficients = append(cut.Coefficients, a)
	}
	for j, a := range rest {
		if c := m.Columns[j]; a != 0 && c.Lower == c.Upper {
			cut.RHS -= a * int64(c.Lower)
		} else if a != 0 {
			side.Columns, side.Complemented = append(side.Columns, int32(j)), append(side.Complemented, false)
			side.Weights, cut.Coefficients = append(side.Weights, 0), append(cut.Coefficients, a)
		}
	}
	return side, cut
}

func checkKnapsack(m *model.Model, side knapsep.Side, q inequality) (checkReport, error) {
	side, cut := onItems(m, side, q)
	r := checkReport{Pitch: pitchOf(cut.Coefficients, cut.RHS)}
	// An item with a negative coefficient is 1 in the worst point.
	isOne := make([]bool, len(side.Columns))
	for k, a := range cut.Coefficients {
		if a < 0 {
			isOne[k], cut.Coefficients[k], cut.RHS = true, 0, cut.RHS-a
		}
	}
	nonnegative := !slices.Contains(isOne, true)
	items, found, err := side.Counterexample(cut)
	if err != nil && !errors.Is(err, knapsep.ErrWorkLimit) {
		return r, err
	}
	for _, k := range items {
		isOne[k] = true
	}
	var ones []int32
	for k, j := range side.Columns {
		if isOne[k] != side.Complemented[k] {
			ones = append(ones, j)
		}
	}
	for j, c := range m.Columns {
		if c.IsBinary() && c.Lower == 1 {
			ones = append(ones, int32(j))
		}
	}
	slices.Sort(ones)
	if r.decide(m, ones, found, err != nil); !nonnegative {
		return r, nil
	}
	r.Knapsack, err = describeCut(m, side, cut, r.Verdict == valid)
	return r, err
}

func describeCut(m *model.Model, side knapsep.Side, cut knapsep.Cut, isValid bool) (*knapsackReport, error) {
	itemNames := columnNames(m, side.Columns)
	named := func(items ...int) []string {
		names := []string{}
		for _, k := range items {
			names = append(names, itemNames[k])
		}
		return names
	}
	r := &knapsackReport{Classes: []classReport{}}
	for k, complemented := range side.Complemented {
		if complemented {
			r.Complemented = append(r.Complemented, itemNames[k])
		}
	}
	classes, err := side.Type(cut)
	if err != nil {
		return nil, err
	}
	for _, c := range classes {
		r.Classes = append(r.Classes, classReport{c.Coefficient, named(c.Drag...), named(c.Leaders...), itemNames[c.Lightest]})
	}
	// Type has checked the numbers, so only the work limit can fail from here on.
	if signature, err := side.Signature(cut); err == nil {
		r.Signature = &signature
	}
	if !isValid {
		return r, nil
	}
	switch stronger, found, err := side.Dominating(cut); {
	case err != nil:
		r.DominatedBy = undecided
	case !found:
		r.DominatedBy = "none"
	default:
		in := side.Inequality(stronger)
		q := inequality{make([]int64, len(m.Columns)), in.RHS}
		for k, j := range in.Columns {
			q.a[j] = in.Coefficients[k]
		}
		r.DominatedBy = q.format(m)
	}
	return r, nil
}

func (r *knapsackReport) lines(line func(key, value string)) {
	line("complemented", listed(r.Complemented))
	for _, c := range r.Classes {
		line(fmt.Sprintf("drag of %d", c.Coefficient), cmp.Or(strings.Join(c.Drag, ", "), "empty"))
	}
	if r.Signature != nil {
		line("signature", strconv.FormatInt(*r.Signature, 10))
	} else {
		line("signature", undecided)
	}
	line("dominated by", r.DominatedBy)
}
