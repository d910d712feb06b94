// Package locate answers a planner's questions about a [siting.Table]: which sites serve everyone,
// which serve the most people, and how near a number of sites can come to everyone.
//
// It has no solver of its own. Each question becomes one or more models for the engine that packages solve and
// tighten use, and only a proof by that engine makes an answer optimal.
package locate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	engine "github.com/extform/extform/internal/solve"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
)

// A Goal is what a question seeks.
type Goal int

// The goals.
const (
	LeastCost   Goal = iota // of sites that serve every client who can be reached
	MostWeight              // of the clients that the sites serve, under Choose or Spend
	LeastRadius             // within which Choose sites serve every client who can be reached
)

// GoalOf returns the goal of a question. It is the least radius if the question has only Choose,
// and the table has distances. Such a table has to be read with a Within of +Inf.
func GoalOf(t *siting.Table, q siting.Question) Goal {
	switch {
	case q.Choose == 0 && q.Spend == 0:
		return LeastCost
	case q.Within == 0 && q.Spend == 0 && !t.Summary.YesOrNo:
		return LeastRadius
	}
	return MostWeight
}

// Options say how hard [Solve] tries.
type Options struct {
	// Effort is the work to spend on an answer, as a multiple of the default. It is counted,
	// so the answer is the same on every run.
	Effort float64

	// Time, in place of Effort, is how long to work on the whole question.
	Time time.Duration

	// Certifiable is for an answer whose certificate is to be written; the search then rests only on what that can state.
	Certifiable bool

	// Admit, if not nil, is shown each model before the work on it, which takes memory. Its error ends the search.
	Admit func(*model.Model) error

	// Progress, if not nil, is called now and then.
	Progress func(Progress)
}

// Progress is the state of a search, in the terms of [Answer.Value] and [Answer.Bound].
type Progress struct {
	Choose       int // as in the question
	Value, Bound float64
}

// Solve answers a question. If ctx ends or the search fails, it returns the error together with
// the best answer so far, or with nil if it has none.
func Solve(ctx context.Context, t *siting.Table, q siting.Question, opt Options) (*Answer, error) {
	answers, err := Curve(ctx, t, q, q.Choose, opt)
	if len(answers) == 0 {
		return nil, err
	}
	return answers[0], err
}

// Curve is [Solve] for each Choose from that of q up to last, or up to the number of sites that are
// not built if that is less. No answer is worse than the one before it. If ctx ends, the curve ends
// with the answer that was being sought. Only the last answer has a model and a certificate.
//
// If some pairs have no distance, few sites may not reach all clients at any radius. The curve
// then starts at the first Choose that has an answer. It is an error if none has.
func Curve(ctx context.Context, t *siting.Table, q siting.Question, last int, opt Options) (answers []*Answer, err error) {
	deadline := time.Now().Add(opt.Time)
	if err := opt.check(); err != nil {
		return nil, err
	}
	if last < q.Choose || q.Choose == 0 && last > 0 {
		return nil, fmt.Errorf("the curve goes from %d to %d sites, want 1 or more and no fewer at its end", q.Choose, last)
	}
	p, err := newProblem(t, q, opt)
	if err != nil {
		return nil, err
	}
	last = max(q.Choose, min(last, len(t.Sites)-len(builtSites(t))))
	var before *Answer
	provedTooFew := 0
	for ; q.Choose <= last && err == nil; q.Choose++ {
		if opt.Time > 0 { // most answers need less than an even share, and leave the rest to the others
			const evenShares = 3
			opt.Time = max(time.Until(deadline)/time.Duration(1+(last-q.Choose)/evenShares), time.Nanosecond)
		}
		var a *Answer
		a, err = p.solve(ctx, q, before, opt)
		if few, ok := errors.AsType[tooFewSites](err); ok && q.Choose < last {
			if err = nil; few.isProved {
				provedTooFew = q.Choose
			}
			continue
		}
		if a == nil {
			break
		}
		a.TooFew = provedTooFew
		if before != nil {
			before.evidence = evidence{}
		}
		answers, before = append(answers, a), a
	}
	return answers, err
}

// A problem is what the questions of a curve share.
type problem interface {
	// solve answers a question at least as well as before does, unless that is nil.
	solve(ctx context.Context, q siting.Question, before *Answer, opt Options) (*Answer, error)
}

func newProblem(t *siting.Table, q siting.Question, opt Options) (problem, error) {
	switch {
	case GoalOf(t, q) != LeastRadius:
		return newCoverage(t, q, opt.Certifiable)
	case q.Choose < 0:
		return nil, fmt.Errorf("the question has Choose %d, want 0 or more", q.Choose)
	}
	return newRadiusProblem(t)
}

func (o Options) check() error {
	switch {
	case !(o.Effort >= 0) || math.IsInf(o.Effort, 0) || o.Time < 0:
		return fmt.Errorf("the effort is %v and the time is %v, want a positive one", o.Effort, o.Time)
	case o.Effort > 0 && o.Time > 0:
		return errors.New("want an effort or a time, not both")
	}
	return nil
}

// effort returns the effort in the terms of the engine, whose default leaves the rest to a solver.
func (o Options) effort() float64 {
	const defaultEffort = 5
	return defaultEffort * cmp.Or(o.Effort, 1)
}

// request returns the engine's request for a model, without a budget, unless the model is not admitted.
func (o Options) request(m *model.Model) (q engine.Request, err error) {
	if o.Admit != nil {
		err = o.Admit(m)
	}
	return engine.Request{Model: m, Certifiable: o.Certifiable}, err
}

func (o Options) tell(p Progress) {
	if o.Progress != nil {
		o.Progress(p)
	}
}

func builtSites(t *siting.Table) (built []int32) {
	for j, site := range t.Sites {
		if site.Built {
			built = append(built, int32(j))
		}
	}
	return built
}

// orBuiltSite returns the sites that serve a client. If one of them is built it returns only
// that, since the client then needs no other.
func orBuiltSite(all []siting.Site, sites []int32) []int32 {
	if k := slices.IndexFunc(sites, func(j int32) bool { return all[j].Built }); k >= 0 {
		return sites[k : k+1]
	}
	return sites
}
