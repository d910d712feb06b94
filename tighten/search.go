package tighten

import (
	"context"
	"fmt"
	"slices"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/localsearch"
	"github.com/extform/extform/model"
)

// A coverSearch looks for cheap solutions of a model that has only covering rows. It
// works on the kernel of the problem, and minimises.
type coverSearch struct {
	model  *model.Model
	sense  float64 // 1 to minimise, -1 to maximise
	kernel *covering.Kernel
	local  *localsearch.Search

	settled      []float64 // the values of the fixed and forced columns, and 0 for the others
	settledValue float64   // in the model's terms
	proof        proof
}

func newCoverSearch(m *model.Model) (*coverSearch, error) {
	rows, err := covering.Find(m)
	if err != nil {
		return nil, err
	}
	s := &coverSearch{model: m, sense: 1, settled: make([]float64, len(m.Columns)), proof: newProof(m)}
	if m.Maximize {
		s.sense = -1
	}
	cost := make([]float64, len(m.Columns))
	for j, c := range m.Columns {
		cost[j] = s.sense * c.Cost
	}
	s.kernel = covering.NewKernel(&rows.Supports, cost)
	for j, c := range m.Columns {
		if c.IsFixed() {
			s.settled[j], _ = c.Bounds()
		} else if s.kernel.Forced[j] {
			s.settled[j] = 1
		}
	}
	s.settledValue = objective(m, s.settled)
	s.local = localsearch.New(&s.kernel.Rows, cost, 1)
	return s, nil
}

// dominated marks the columns that some optimal cover does without.
func (s *coverSearch) dominated() []bool {
	marked := make([]bool, len(s.settled))
	for j, c := range s.model.Columns {
		marked[j] = s.settled[j] == 0 && !c.IsFixed()
	}
	for _, j := range s.kernel.Rows.Items {
		marked[j] = false
	}
	return marked
}

// run searches for about so much work, and returns how much it took.
func (s *coverSearch) run(ctx context.Context, work int64) int64 {
	before := s.local.Work()
	s.local.Run(ctx, work)
	return s.local.Work() - before
}

// guide tells the search where the LP has its optimum.
func (s *coverSearch) guide(at *vertex) {
	reduced := make([]float64, len(at.reduced))
	for j, d := range at.reduced {
		reduced[j] = s.sense * d
	}
	s.local.Guide(at.point, reduced, s.sense*(at.value-s.settledValue))
}

// improve returns the best cover, which is the known one unless the search has a better.
func (s *coverSearch) improve(known *Cover) (*Cover, error) {
	columns, _ := s.local.Best()
	c := &Cover{Point: slices.Clone(s.settled)}
	for _, j := range columns {
		c.Point[j] = 1
	}
	if c.Value = objective(s.model, c.Point); known != nil && s.sense*c.Value >= s.sense*known.Value {
		return known, nil
	}
	if err := checkCover(s.model, c.Point); err != nil {
		return known, fmt.Errorf("internal error: the best cover %w", err)
	}
	return c, nil
}

func objective(m *model.Model, point []float64) float64 {
	sum := 0.0
	for j, c := range m.Columns {
		sum += float64(c.Cost * point[j])
	}
	return sum + m.Constant
}
