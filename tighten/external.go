package tighten

import (
	"context"

	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/model"
)

// An external is the LP in the hands of a caller's solver. That starts cold and gives no
// basis, so it keeps every cut. It gives no duals either, so its value proves nothing.
type external struct {
	solver      func(context.Context, *model.Model) (point []float64, value float64, err error)
	from, tight *model.Model
	all         []*record.Cut
}

func (e *external) AddCuts(cuts []*record.Cut) (discarded []*record.Cut) {
	e.all = append(e.all, cuts...)
	e.tight.AddCuts(e.from, record.Inequalities(cuts), model.Constraint)
	return nil
}

func (e *external) SolveQuickly(ctx context.Context, _ int64) (*lp.Solution, error) {
	point, value, err := e.solver(ctx, e.tight)
	return &lp.Solution{Bound: e.from.Sense() * value, Unproved: true, Point: point, Cuts: e.all}, err
}
