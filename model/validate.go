package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Tolerance is the solvers' default feasibility tolerance. A point that misses a row
// by no more is a solution to them, so nothing that we add may remove it.
const Tolerance = 1e-6

// Validate returns an error that names the first flaw of m: a number that is not
// finite where it has to be, an index out of range, a column twice in a row, or
// a row whose sides cross. A column whose bounds cross is merely infeasible.
//
// It reads every entry of the ordinary part. Of a block it checks the shape and
// the links; the block's own entries are the word of its builder.
func (m *Model) Validate() error {
	if err := m.firstFlaw(); err != nil {
		return fmt.Errorf("invalid model: %w", err)
	}
	return nil
}

func (m *Model) firstFlaw() error {
	if !finite(m.Constant) {
		return fmt.Errorf("the objective constant is %v", m.Constant)
	}
	for _, c := range m.Columns {
		if !finite(c.Cost) {
			return fmt.Errorf("column %q costs %v", c.Name, c.Cost)
		}
		if !bounds(c.Lower, c.Upper) {
			return fmt.Errorf("column %q has the bounds %v and %v", c.Name, c.Lower, c.Upper)
		}
	}
	if err := m.validateRows(); err != nil {
		return err
	}
	for k, b := range m.Blocks {
		if err := b.validate(len(m.Columns)); err != nil {
			return fmt.Errorf("block %d: %w", k, err)
		}
	}
	return nil
}

func (m *Model) validateRows() error {
	a := &m.Matrix
	if a.Len() != len(m.Rows) || len(a.Index) != len(a.Value) {
		return fmt.Errorf("the matrix has %d lines for %d rows, and %d values for %d indices",
			a.Len(), len(m.Rows), len(a.Value), len(a.Index))
	}
	if len(a.Start) > 0 && (a.Start[0] != 0 || a.Start[a.Len()] != len(a.Index) || !slices.IsSorted(a.Start)) {
		return errors.New("the matrix's starts do not rise from 0 to its number of entries")
	}
	seenIn := make([]int32, len(m.Columns)) // the last row that had the column, from 1
	for i, r := range m.Rows {
		if !bounds(r.Lower, r.Upper) || r.Lower > r.Upper {
			return fmt.Errorf("row %q has the sides %v and %v", r.Name, r.Lower, r.Upper)
		}
		index, value := a.Line(i)
		for k, j := range index {
			switch {
			case j < 0 || int(j) >= len(m.Columns):
				return fmt.Errorf("row %q has column index %d, want 0 to %d", r.Name, j, len(m.Columns)-1)
			case seenIn[j] == int32(i+1):
				return fmt.Errorf("row %q has column %q twice", r.Name, m.Columns[j].Name)
			case !finite(value[k]):
				return fmt.Errorf("row %q has the coefficient %v on column %q", r.Name, value[k], m.Columns[j].Name)
			}
			seenIn[j] = int32(i + 1)
		}
	}
	return nil
}

func (b *Block) validate(columns int) error {
	if !IsAddedName(b.Prefix+"a1", "a") {
		return fmt.Errorf("the prefix %q is not one that FreePrefix gives", b.Prefix)
	}
	for k, step := range b.paths {
		if step.before < 0 || int(step.before) > k {
			return errors.New("a path extends one of another block")
		}
	}
	for _, m := range []*members{&b.rows, &b.columns} {
		if len(m.numbers) > 0 && m.find(0) < 0 {
			return errors.New("a row or column was added before its group was begun")
		}
		for _, g := range m.groups {
			if g.letter < 'a' || g.letter > 'z' || g.letter == 'e' || g.letter == 'x' || g.sense > Equal || g.path < 0 || int(g.path) > len(b.paths) {
				return fmt.Errorf("the group with the letter %q has a letter, a sense or a path that is not allowed", g.letter)
			}
		}
	}
	for _, l := range b.links {
		if l.Row < 0 {
			return errors.New("a link was added before its row")
		}
		if j := l.Entry.Index(); int(j) >= columns {
			return fmt.Errorf("a link has column index %d, want 0 to %d", j, columns-1)
		}
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// bounds reports whether each side is a number or the infinity on its own side.
func bounds(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }

// CheckPoint returns an error unless point has a value for each ordinary column
// that is within its bounds, give or take ten times [Tolerance], as solvers apply
// that to a scaled model. For a value beyond 1 it is relative.
func (m *Model) CheckPoint(point []float64) error {
	if len(point) != len(m.Columns) {
		return fmt.Errorf("the point has %d values for %d columns", len(point), len(m.Columns))
	}
	for j, c := range m.Columns {
		v := point[j]
		// An LP solver may have seen the stated bounds or the rounded ones.
		lower, upper := c.Bounds()
		lower, upper = min(lower, c.Lower), max(upper, c.Upper)
		if slack := 10 * Tolerance * max(1, math.Abs(v)); !finite(v) || v < lower-slack || v > upper+slack {
			return fmt.Errorf("the point has %s = %v, outside its bounds %v and %v", c.Name, v, c.Lower, c.Upper)
		}
	}
	return nil
}
