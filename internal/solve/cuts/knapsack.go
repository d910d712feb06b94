package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/extform/extform/internal/certify"
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/lp"
	"github.com/extform/extform/internal/record"
	"github.com/extform/extform/internal/solve/dual"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
)

// flatRounds is the least number of rounds without gain that ends the knapsack cuts. A
// degenerate LP can take dozens of rounds to leave one value.
const flatRounds = 100

// Knapsacks separates the cuts of single rows.
type Knapsacks struct {
	Outcomes []knapsep.Outcome // how the last separation ended for each row, or nil
	Rows     int               // that it worked on

	separator *knapsep.Separator

	leftOut []string // for each row, why the separator was not given it; may be nil

	trial *certify.Trial // nil unless the run takes only cuts that a certificate can derive
}

// KnapsacksOfAllRows returns the separator for all rows of m, with any method.
func KnapsacksOfAllRows(m *model.Model, opt knapsep.Options) (*Knapsacks, error) {
	separator, err := knapsep.NewSeparator(m, opt)
	return &Knapsacks{separator: separator}, err
}

// NewKnapsacks returns the exact separator for the rows of m that can have cuts of their own, or nil if
// there are none. If it is to be certifiable, it takes only cuts that a certificate can derive.
func NewKnapsacks(m *model.Model, g *covering.Reading, certifiable bool) (*Knapsacks, error) {
	if !slices.ContainsFunc(g.Roles, func(r covering.Role) bool { return !r.Plain && r.Kind != covering.EarlierCut }) {
		return nil, nil
	}
	k := &Knapsacks{leftOut: make([]string, len(m.Rows))}
	if certifiable {
		k.trial = certify.NewTrial(m)
	}
	rest := *m
	rest.Rows = slices.Clone(m.Rows)
	for i, role := range g.Roles {
		switch {
		case role.Kind == covering.EarlierCut:
			k.leftOut[i] = "it is a cut"
		case role.Plain && role.Kind != covering.Redundant:
			k.leftOut[i] = onlyCounts
		default:
			continue
		}
		rest.Rows[i].Lower, rest.Rows[i].Upper = math.Inf(-1), math.Inf(1)
	}
	var err error
	k.separator, err = knapsep.NewSeparator(&rest, knapsep.Options{Method: knapsep.Exact})
	return k, err
}

// Forget lets the separator find these cuts again.
func (k *Knapsacks) Forget(cuts []*record.Cut) {
	for _, cut := range cuts {
		k.separator.Forget(cut.Inequality)
	}
}

// Separate seeks cuts for the last point of a bound, unless that has stalled. An LP that gives cuts up
// could otherwise go round in circles.
func (k *Knapsacks) Separate(ctx context.Context, past *dual.Bound) Separation {
	if past.IsFlat(max(flatRounds, past.Solves()/2), 0) {
		return Separation{End: Stalled}
	}
	return k.SeparateAt(ctx, past.Last)
}

// SeparateAt seeks cuts for a solution of the LP.
func (k *Knapsacks) SeparateAt(ctx context.Context, at *lp.Solution) Separation {
	before := k.separator.Work()
	k.separator.SetReducedCosts(at.Reduced)
	outcomes, err := k.separator.Separate(ctx, at.Point)
	s := Separation{Work: k.separator.Work() - before, Err: err}
	if err != nil {
		return s
	}
	rows := map[knapsep.Status]int{}
	for i, o := range outcomes {
		if k.leftOut != nil && k.leftOut[i] != "" {
			outcomes[i].Reason = k.leftOut[i]
		}
		if k.trial != nil {
			var work int64
			outcomes[i].Cuts, work = k.trial.Provable(ctx, o.Cuts)
			if s.Work, s.Err = s.Work+work, ctx.Err(); s.Err != nil {
				return s
			}
		}
		s.Cuts = append(s.Cuts, record.KnapsackCuts(outcomes[i].Cuts)...)
		rows[o.Status]++
	}
	k.Outcomes, k.Rows = outcomes, len(outcomes)-rows[knapsep.Skipped]
	switch {
	case len(s.Cuts) > 0:
	case rows[knapsep.WorkLimit] > 0:
		s.End = WorkLimit
	case rows[knapsep.CutFound] > 0: // the point violates cuts that the LP has or that failed their trial
		s.End = Stalled
	case rows[knapsep.NoCut] > 0:
		s.End = Closed
	default:
		s.End = NoRows
	}
	return s
}
