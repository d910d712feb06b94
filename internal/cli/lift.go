package cli

import (
	"errors"
	"fmt"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// liftOptions reads the flags that export and branch share.
func (f *flagValues) liftOptions() extform.Options {
	opt := extform.Options{
		Level:       int(f.count("pi", 1, maxInt)),
		Form:        choice(f, "form", extform.Form.String, extform.Compact, extform.Paper, extform.Pitch),
		Budget:      f.count("budget", 1, maxSize),
		MaxNonzeros: f.count("max-nonzeros", 1, maxSize),
		Thorough:    f.Bool("dry-run"),
	}
	f.needs("point", "budget")
	if opt.Budget > 0 && opt.Level == 1 {
		f.fail("-budget needs -pi 2 or more, as level 1 adds nothing")
	}
	if opt.Budget > 0 && opt.Form == extform.Paper {
		f.fail("-budget needs the form compact or pitch")
	}
	return opt
}

// withCovers restates a model whose only row is a knapsack as a covering problem.
// It returns any other model as it is.
func withCovers(m *model.Model, point []float64) (*model.Model, []float64, error) {
	if len(m.Rows) != 1 {
		return m, point, nil
	}
	if p, err := extform.NewPlan(m, extform.Options{Level: 2, Form: extform.Pitch}); err != nil || p.CoveringRows > 0 {
		return m, point, err
	}
	m, point, err := knapsep.WithCovers(m, 0, point)
	if errors.Is(err, knapsep.ErrTooManyCovers) {
		err = fmt.Errorf("%w, the limit for treating a knapsack as a covering problem; extform knapsep takes any size, "+
			"and extform -pi 1 converts the file", err)
	}
	return m, point, err
}

type liftReport struct {
	Level        int         `json:"pi"`
	Form         string      `json:"form"`
	CoveringRows int         `json:"covering_rows"`
	LiftedRows   int         `json:"lifted_rows"`
	Guarantee    string      `json:"guarantee"`
	Part         *partReport `json:"part,omitempty"`
}

type partReport struct {
	Rows     int  `json:"rows"`
	Columns  int  `json:"columns"`
	Level    int  `json:"pi"`
	Integral bool `json:"integral"`
}

func newLiftReport(p *extform.Plan, opt extform.Options) *liftReport {
	r := &liftReport{Level: opt.Level, Form: opt.Form.String(), CoveringRows: p.CoveringRows, LiftedRows: p.LiftedRows, Guarantee: "whole"}
	if p.Part != nil {
		r.Guarantee, r.Part = "part", (*partReport)(p.Part)
	}
	if p.CoveringRows == 0 || p.Part != nil && p.LiftedRows == 0 {
		r.Guarantee = "none"
	}
	return r
}

// lifted says what a plan lifts, for the start of a summary.
func lifted(p *extform.Plan, opt extform.Options) string {
	if opt.Level == 1 {
		return "level 1"
	}
	return fmt.Sprintf("level %d, %s: lifted %s of %s", opt.Level, opt.Form, grouped(int64(p.LiftedRows)), counted(p.CoveringRows, "covering row"))
}

// explain tells the user where a plan gives less than the whole theorem.
func (s *session) explain(p *extform.Plan, opt extform.Options) {
	switch part := p.Part; {
	case opt.Level == 1:
	case p.CoveringRows == 0:
		s.warn("the model has no covering rows, so nothing is lifted; a covering row says that at least one of some binary columns is 1")
	case part == nil && p.LiftedRows == 0:
		s.warn("nothing is lifted, as the covering rows give the guarantee by themselves")
	case part == nil && opt.Budget > 0:
		s.say("the whole formulation fits the budget")
	case part == nil:
	case part.Integral:
		s.warn("the LP point is already integral on the covering rows, so there is nothing to gain and nothing is lifted")
	case p.LiftedRows == 0:
		s.warn("no disjunction fits the budget, so nothing is lifted")
	default:
		guarantee := fmt.Sprintf("the budget lifts a part of %s and %s; inequalities of pitch at most %d hold if they are valid for that part",
			counted(part.Rows, "row"), counted(part.Columns, "column"), part.Level)
		if p.LiftedRows < part.Rows && opt.Form == extform.Pitch {
			guarantee += " and the first of its rows within their support is lifted"
		} else if p.LiftedRows < part.Rows {
			guarantee += " and have a lifted row within their support"
		}
		s.say(guarantee)
	}
}
