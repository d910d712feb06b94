package tighten

import (
	"context"

	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// An external is the LP in the hands of a caller's solver. That starts cold and gives no
// basis, so it keeps every cut.
type external struct {
	solver      func(context.Context, *model.Model) (point []float64, value float64, err error)
	from, tight *model.Model
	all         []model.Inequality
}

func (e *external) work() int64                   { return 0 }
func (e *external) cuts() []model.Inequality      { return e.all }
func (e *external) discarded() []model.Inequality { return nil }

func (e *external) add(cuts []model.Inequality) {
	e.all = append(e.all, cuts...)
	knapsep.AddCuts(e.tight, e.from, cuts, model.Constraint)
}

func (e *external) solve(ctx context.Context) (*vertex, error) {
	point, value, err := e.solver(ctx, e.tight)
	return &vertex{value: value, point: point, cuts: len(e.all)}, err
}
