package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/extform/extform/internal/solver"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// A separation gathers the cuts of one run of extform knapsep.
type separation struct {
	m         *model.Model
	separator *knapsep.Separator
	cuts      []knapsep.Inequality
	last      []knapsep.Outcome // of the last round that ended
	knapsepReport
}

func (f *flagValues) knapsepOptions() knapsep.Options {
	opt := knapsep.Options{
		P:      int(f.count("p", 1, knapsep.MaxP)),
		Method: choice(f, "method", knapsep.Method.String, knapsep.DP, knapsep.Types),
		Lift:   f.Bool("lift"),
		Work:   f.count("work", 1, maxInt),
	}
	opt.Eps, _ = strconv.ParseFloat(f.String("eps"), 64) // an error leaves it out of range
	if !(knapsep.MinEps <= opt.Eps && opt.Eps < 1) {
		f.fail(fmt.Sprintf("-eps is %q, want a number from %v up to, but not, 1", f.String("eps"), knapsep.MinEps))
	}
	if (f.String("point") == "") == (f.String("solver") == "") {
		f.fail("want either -point FILE, for one round, or -solver NAME, for rounds until no cut is left")
	}
	f.needs("rounds", "solver")
	return opt
}

// knapsep separates cuts and writes them.
func (s *session) knapsep(f *flagValues) error {
	in, opt, enc := f.input(), f.knapsepOptions(), f.encoding(f.outputPath())
	solverName := choice(f, "solver", func(name string) string { return name }, solver.Names()...)
	rounds := int(f.count("rounds", 1, maxInt))
	enc.Sections = f.Bool("user-cuts")
	reportFile, err := s.begin(f, in)
	if err != nil {
		return err
	}
	out, err := s.createFile(f.outputPath(), enc.Compression != writers.Plain)
	if err != nil {
		return err
	}
	m, point, err := s.read(in)
	if err != nil {
		return err
	}
	sep := &separation{m: m, knapsepReport: knapsepReport{P: opt.P, Eps: opt.Eps, Method: opt.Method.String(), Lift: opt.Lift}}
	if sep.separator, err = knapsep.NewSeparator(m, opt); err != nil {
		return s.inputError(err)
	}

	var failure error
	if solverName != "" {
		failure = s.solverRounds(sep, solverName, rounds)
	} else if _, err := sep.round(context.Background(), point); err != nil {
		failure = s.inputError(err)
	}
	if failure != nil && len(sep.cuts) == 0 {
		return failure
	}

	file, names := sep.file(f.Bool("merge"), enc.Sections)
	if enc.Sections && slices.ContainsFunc(file.Rows, func(r model.Row) bool { return r.Kind != model.Constraint }) {
		s.warn("HiGHS, CBC and GLPK refuse or misread user-cut sections; leave out -user-cuts for them")
	}
	written, err := s.writeModel(out, file, enc)
	if err != nil {
		return errors.Join(failure, err)
	}
	s.report.Knapsep = sep.complete(names)
	s.tellRows(sep)
	if err := s.finish(reportFile, sep.headline()+"; wrote "+written); err != nil || failure == nil {
		return errors.Join(failure, err)
	}
	return fmt.Errorf("%w\n%s has the %s found so far", failure, out.name, counted(len(sep.cuts), "cut"))
}

// round separates one point, and returns the new cuts.
func (sep *separation) round(ctx context.Context, point []float64) ([]knapsep.Inequality, error) {
	outcomes, err := sep.separator.Separate(ctx, point)
	if err != nil {
		return nil, err
	}
	before := len(sep.cuts)
	for _, o := range outcomes {
		sep.cuts = append(sep.cuts, o.Cuts...)
	}
	sep.last = outcomes
	return sep.cuts[before:], nil
}

// solverRounds solves and separates in turn, at most so many times unless that is
// 0. The last LP has all the cuts. An interrupt ends it with an error.
func (s *session) solverRounds(sep *separation, name string, rounds int) error {
	lp, err := solver.Find(name)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s.windDown.Store(&cancel)
	defer s.windDown.Store(nil)

	sep.Solver = &solverReport{Name: name, Stopped: stoppedFailed, Rounds: []roundReport{}}
	for r, tight := sep.Solver, sep.m.Clone(); ; {
		start := time.Now()
		point, bound, err := lp.Relaxation(ctx, tight)
		if err != nil {
			return err
		}
		r.SolveSeconds += time.Since(start).Seconds()
		if r.Bound = bound; len(r.Rounds) == rounds && rounds > 0 {
			r.Stopped = stoppedRounds
			return nil
		}
		start = time.Now()
		cuts, err := sep.round(ctx, point)
		if ctx.Err() != nil && err != nil {
			return errors.New("interrupted")
		} else if err != nil {
			return s.inputError(err)
		}
		r.SeparateSeconds += time.Since(start).Seconds()
		r.Rounds = append(r.Rounds, roundReport{bound, len(cuts)})
		s.say(fmt.Sprintf("round %d: bound %.8g, %s", len(r.Rounds), bound, counted(len(cuts), "cut")))
		if len(cuts) == 0 {
			r.Stopped = sep.whyNoCuts()
			return nil
		}
		knapsep.AddCuts(tight, sep.m, cuts, model.Constraint)
	}
}

func (sep *separation) whyNoCuts() string {
	if slices.ContainsFunc(sep.last, func(o knapsep.Outcome) bool { return o.Status == knapsep.WorkLimit }) {
		return stoppedWorkLimit
	}
	if slices.ContainsFunc(sep.last, func(o knapsep.Outcome) bool { return o.Status == knapsep.CutFound }) {
		return stoppedStalled
	}
	return stoppedClosed
}

// file returns the model to write, and the names of the cuts in it. The cuts alone
// keep all columns, in order, but no objective.
func (sep *separation) file(merge, userCuts bool) (file *model.Model, names []string) {
	file = sep.m.Clone()
	if !merge {
		file = &model.Model{Name: file.Name, Objective: file.Objective, Columns: file.Columns}
		for j := range file.Columns {
			file.Columns[j].Cost = 0
		}
	}
	kind := model.Constraint
	if userCuts {
		kind = model.UserCut
	}
	return file, knapsep.AddCuts(file, sep.m, sep.cuts, kind)
}
