// Package solve finds an optimum of an integer program, and proves it. It is made for covering models.
// It is right on any other linear model, but a general solver will be faster there.
package solve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/extform/extform/internal/feasibility"
	"github.com/extform/extform/internal/lp"
	engine "github.com/extform/extform/internal/solve"
	"github.com/extform/extform/internal/solve/cuts"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

// Options say when [Run] may stop before it has proved the optimum. With the zero Options it never does.
type Options struct {
	// Effort, if positive, limits the work, as a multiple of the default work of package tighten. Work is
	// counted, so the result is the same on every run and any number of cores.
	Effort float64

	// Time, in place of Effort, limits how long the run takes.
	Time time.Duration

	// Gap ends the run once [Result.Gap] is at most this.
	Gap float64

	// Initial, if not nil, is a solution to begin from. It is an error if it breaks a row or a bound.
	Initial []float64

	// Seed chooses among the runs that are possible. Without Time, the result depends on nothing else.
	Seed uint64

	// Certifiable is for a run whose proof is to be written. It then rests only on what a certificate
	// can state.
	Certifiable bool

	// Admit, if not nil, is asked before the run builds its LPs, which take most of its memory. It gets
	// their size in all, which reductions may have made far less than the model's. Its error ends the run.
	Admit func(model.Size) error

	// Progress, if not nil, is called whenever a step of the run has ended. The calls do not overlap.
	Progress func(Progress)

	// Recognised, if not nil, is called once the rows have been read, before the search.
	Recognised func(Structure)
}

// Progress is the state of a run. Values are in the model's own sense, with its constant.
type Progress struct {
	Elapsed time.Duration

	// Best is the value of the best solution, and no solution beats Bound. Each is infinite while it is
	// not known. The bound is rounded as far as the costs allow.
	Best, Bound float64
}

// Gap returns |Best - Bound| / |Best|. It is 0 if the two are equal, and +Inf if either is unknown or
// only Best is 0.
func (p Progress) Gap() float64 {
	switch {
	case math.IsInf(p.Best, 0) || math.IsInf(p.Bound, 0):
		return math.Inf(1)
	case p.Best == p.Bound:
		return 0
	}
	return math.Abs(p.Best-p.Bound) / math.Abs(p.Best)
}

// A Result is the end of a run.
type Result struct {
	Progress

	Point   []float64 // the best solution, which was checked against all rows; nil if none was found
	Optimal bool      // it is proved that no solution is better than Point
	Stopped Stop

	Reduced *Reduced // nil unless reductions took the model apart

	Course []Progress // from the first bound or solution to the end

	outcome *engine.Outcome
}

// Reduced says what the reductions have made of a model. Package tighten describes its fields.
type Reduced = engine.Reduced

// A Structure says what a run took the rows of its model for.
type Structure = tighten.Structure

// Certified says what a certificate proves.
type Certified = tighten.Certified

// A Stop says why a run ended.
type Stop string

// The reasons to stop.
const (
	StopOptimal     Stop = "optimal"     // the best solution is proved optimal
	StopInfeasible  Stop = "infeasible"  // it is proved that there is no solution
	StopUnbounded   Stop = "unbounded"   // there is a solution, and a ray along which it improves without end
	StopGap         Stop = "gap"         // the gap is as small as was asked for
	StopEffort      Stop = "effort"      // the effort is spent
	StopTime        Stop = "time"        // the time is up
	StopUnproved    Stop = "unproved"    // the search is complete, but floating point keeps it from being a proof
	StopInterrupted Stop = "interrupted" // the context ended
	StopFailed      Stop = "failed"      // the LP solver failed, or the run was not admitted
)

// Run solves m, which it does not change. If ctx ends or the run fails, it returns the error
// together with the result so far. The result is nil only if the model or the options are at
// fault, or after an internal error.
func Run(ctx context.Context, m *model.Model, opt Options) (*Result, error) {
	r := &Result{}
	q := engine.Request{Model: m, Effort: opt.Effort, Time: opt.Time, Start: opt.Initial, Seed: opt.Seed, Certifiable: opt.Certifiable,
		Admit: opt.Admit}
	if opt.Recognised != nil {
		q.Recognised = func(s cuts.Structure) {
			opt.Recognised(Structure{Covering: s.Covering, Knapsack: s.Knapsack, Cuts: s.Cuts, Bounds: s.Bounds,
				Other: cuts.OthersAs[tighten.OtherRow](s), Swallowed: s.Swallowed})
		}
	}
	if opt.Effort == 0 && opt.Time == 0 {
		q.Effort = math.Inf(1)
	}
	q.Progress = func(s engine.Status) {
		if r.note(s); opt.Progress != nil {
			opt.Progress(r.Progress)
		}
	}
	if err := checkInitial(m, opt.Initial); err != nil {
		return nil, err
	}
	o, err := engine.Optimum(ctx, q, opt.Gap)
	if errors.Is(err, lp.ErrUnbounded) {
		o, err = engine.SettleUnbounded(ctx, q, o)
	}
	if o == nil {
		return nil, err
	}
	r.note(o.Status)
	r.Point, r.Optimal, r.Reduced, r.outcome = o.Point, o.Optimal, o.Reduced, o
	r.Stopped, err = whyStopped(o.Stopped, err)
	return r, err
}

func checkInitial(m *model.Model, point []float64) error {
	if err := engine.CheckModel(m); err != nil || point == nil {
		return err
	}
	if len(point) != len(m.Columns) {
		return fmt.Errorf("the initial solution has %d values, and the model has %d columns", len(point), len(m.Columns))
	}
	if err := feasibility.Check(m, point); err != nil {
		return fmt.Errorf("the initial point is no solution: %w", err)
	}
	return nil
}

// note takes in the state of the run. Of the steps that change neither value, the course keeps only the last.
func (r *Result) note(s engine.Status) {
	r.Progress = Progress(s)
	same := func(p Progress) bool { return p.Best == s.Best && p.Bound == s.Bound }
	if n := len(r.Course); n > 1 && same(r.Course[n-1]) && same(r.Course[n-2]) {
		r.Course = r.Course[:n-1]
	}
	r.Course = append(r.Course, r.Progress)
}

// whyStopped puts the end of the engine's run in our terms, in which a proof of any kind is no error.
func whyStopped(stop engine.Stop, err error) (Stop, error) {
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		return StopInfeasible, nil
	case errors.Is(err, lp.ErrUnbounded):
		return StopUnbounded, nil
	case stop == engine.StopTarget:
		return StopGap, err
	case stop == engine.StopStalled:
		return StopUnproved, err
	}
	return Stop(stop.String()), err
}

// WriteCertificate writes a certificate of the bound and the solution, or that there is no solution, in
// the format VIPR 1.0. Package proof checks it. An unbounded model has no certificate.
func (r *Result) WriteCertificate(ctx context.Context, w io.Writer) (Certified, error) {
	if r.outcome == nil || r.Stopped == StopUnbounded {
		return Certified{}, errors.New("only a result of Run that is not unbounded can be certified")
	}
	certified, err := r.outcome.Evidence.Write(ctx, w, r.outcome.Claim())
	return Certified(certified), err
}
