package extform

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/model"
)

// Form is a way to write level π down.
type Form int

// The forms. Each but Cuts satisfies every valid inequality of pitch at most π.
const (
	Compact Form = iota // the projection of Paper, in less space
	Paper               // the paper's system (I)-(II) as printed
	Pitch               // far smaller still; its bound can be weaker
	Cuts                // the model and the cuts of [FindCuts]; the bound of Compact, for one objective
)

// String returns "compact", "paper", "pitch" or "cuts".
func (f Form) String() string {
	switch f {
	case Paper:
		return "paper"
	case Pitch:
		return "pitch"
	case Cuts:
		return "cuts"
	}
	return "compact"
}

// DefaultMaxNonzeros is the limit on a formulation where [Options] give none.
const DefaultMaxNonzeros = 500_000_000

// ErrTooLarge is returned, wrapped, for a formulation above its limit.
var ErrTooLarge = errors.New("the formulation is too large")

// Options choose a formulation.
type Options struct {
	Level int // π, at least 1; level 1 is the model itself
	Form  Form

	// Budget, if positive, is the most nonzeros that may be added. If the whole
	// formulation needs more, only a [Part] is lifted. For Compact and Pitch.
	Budget int64
	// Point is the LP solution that a budget aims at, with a value for each
	// column. If it is nil, one is computed.
	Point []float64

	// MaxNonzeros is the largest model that may be built, original rows included.
	MaxNonzeros int64
	// Thorough spends up to some seconds on the exact size of a formulation
	// above that limit, where otherwise a quick estimate would do.
	Thorough bool
}

// A Plan is a formulation that has been sized but not built.
type Plan struct {
	// The size of the model with everything added, as floats since it can be
	// vast. It is Exact whenever it is within the limit; estimates stop at 1e30.
	Rows, Columns, Nonzeros float64
	Exact                   bool

	Bytes        float64 // about how much memory the added part takes
	LargestBlock float64 // the nonzeros of the largest block
	NameLength   float64 // about how long an added name is

	CoveringRows int   // that the model has
	LiftedRows   int   // that get a disjunction
	Part         *Part // what a budget chose; nil if the formulation is whole

	base   *model.Model // the model with the ordinary rows and columns that we add
	top    *instance
	jobs   []job
	form   Form
	prefix string
	limit  float64
}

// A job is the disjunction on one row of the top instance.
type job struct {
	row, level int
	size       size
}

// Steps of counting that a formulation above its limit is worth.
const (
	quickEffort    = 3e8
	thoroughEffort = 3e10
)

// Lift returns the formulation of m that opt asks for. It leaves m as it is.
//
// The covering rows of m are lifted: those that say that at least one of some
// binary columns is 1. Everything else passes through.
func Lift(m *model.Model, opt Options) (*model.Model, error) {
	if opt.Form == Cuts {
		return liftByCuts(m, opt)
	}
	p, err := NewPlan(m, opt)
	if err != nil {
		return nil, err
	}
	return p.Build(nil)
}

// NewPlan sizes the formulation of m that opt asks for, in little memory however
// large it is. m must not change while the plan is in use.
func NewPlan(m *model.Model, opt Options) (*Plan, error) {
	if err := opt.check(m); err != nil {
		return nil, err
	}
	if opt.Form == Cuts {
		return nil, errors.New("the form cuts has no plan, as its size is not known beforehand")
	}
	p := &Plan{base: m, form: opt.Form, limit: float64(opt.MaxNonzeros), Exact: true}
	if opt.MaxNonzeros <= 0 {
		p.limit = DefaultMaxNonzeros
	}
	var added size
	if opt.Level > 1 {
		c, err := covering.Find(m)
		if err != nil {
			return nil, err
		}
		p.CoveringRows, p.prefix = c.Found, m.FreePrefix(addedLetters)
		switch {
		case opt.Budget > 0:
			added = p.planBudget(c, opt)
		case opt.Thorough:
			added = p.planWhole(c, opt.Level, p.limit, thoroughEffort)
		default:
			added = p.planWhole(c, opt.Level, p.limit, quickEffort)
		}
	}
	p.measure(added, opt.Level)
	return p, nil
}

func (opt Options) check(m *model.Model) error {
	switch {
	case opt.Level < 1:
		return fmt.Errorf("the level is %d, want 1 or more", opt.Level)
	case opt.Form < Compact || opt.Form > Cuts:
		return fmt.Errorf("there is no form %d", opt.Form)
	case opt.Budget > 0 && (opt.Form == Paper || opt.Form == Cuts):
		return errors.New("a budget needs the compact or the pitch form")
	case opt.Point != nil && len(opt.Point) != len(m.Columns):
		return fmt.Errorf("the point has %d values for %d columns", len(opt.Point), len(m.Columns))
	case slices.ContainsFunc(opt.Point, math.IsNaN):
		return errors.New("the point has a value that is not a number")
	case len(m.Blocks) > 0 && opt.Level > 1:
		return errors.New("the model is already lifted")
	}
	return nil
}

// planWhole plans a disjunction on every row of c, and returns their size.
func (p *Plan) planWhole(c *covering.Rows, level int, limit, effort float64) size {
	p.base = p.base.Clone()
	// The guarantee counts on x(S) ≥ 1 itself, and 3x + 5y ≥ 2 is weaker.
	for i, row := range c.Row {
		if !c.Plain[i] {
			p.base.AddRow(model.AtLeast(p.name(coverRow, row), 1), c.Supports.At(i), nil)
		}
	}
	p.top = newInstance(c.Branching())
	sizes, total := countRows(p.form, p.top, level, limit, effort)
	for i, s := range sizes {
		if s.rows > 0 {
			p.jobs = append(p.jobs, job{i, level, s})
		}
	}
	p.Exact = sizes != nil && total.nonzeros() < 1<<53
	return total
}

// name returns the name of an ordinary row or column that we add for a row of the model.
func (p *Plan) name(letter byte, row int32) string {
	return p.prefix + string(letter) + strconv.Itoa(int(row)+1)
}

// measure fills in the exported figures.
func (p *Plan) measure(added size, level int) {
	own := p.base.Size()
	p.Rows = min(float64(own.Rows)+added.rows, astronomical)
	p.Columns = min(float64(own.Columns)+added.columns, astronomical)
	p.Nonzeros = min(float64(own.Nonzeros)+added.nonzeros(), astronomical)
	if added.rows == 0 {
		return
	}
	p.LiftedRows = p.top.rows.Len()
	if p.Exact {
		p.LiftedRows, level = len(p.jobs), 2
	}
	for _, j := range p.jobs {
		p.LargestBlock, level = max(p.LargestBlock, j.size.nonzeros()), max(level, j.level)
	}
	terms := float64(len(p.top.rows.Items)) / float64(p.top.rows.Len())
	step := meanDigits(p.top.rowName) + max(1, math.Log10(terms)+0.2) + 2
	stem := float64(len(p.prefix)+1) + float64(min(level-1, len(p.top.columnName)))*step
	p.NameLength = stem + (meanDigits(p.top.rowName)+meanDigits(p.top.columnName))/2
	p.Bytes = min(added.bytes(), astronomical)
}

func meanDigits(numbers []int32) float64 {
	sum := 0
	for _, v := range numbers {
		sum += len(strconv.Itoa(int(v)))
	}
	return float64(sum) / float64(len(numbers))
}

// Build builds the formulation on all cores, with one block for each lifted row.
// progress, if not nil, is told what share is done, by one goroutine at a time.
func (p *Plan) Build(progress func(share float64)) (*model.Model, error) {
	if !p.Exact || p.Nonzeros > p.limit {
		return nil, fmt.Errorf("%w: %.3g nonzeros, and the limit is %.3g", ErrTooLarge, p.Nonzeros, p.limit)
	}
	if p.LargestBlock > math.MaxInt32 {
		return nil, fmt.Errorf("%w: one row's disjunction has %.3g nonzeros, and a block holds 2³¹", ErrTooLarge, p.LargestBlock)
	}
	blocks := make([]*model.Block, len(p.jobs))
	var mu sync.Mutex
	done := 0.0
	builders := slices.Repeat([]builder{{form: p.form, prefix: p.prefix}}, parallel.Workers())
	err := parallel.Each(context.Background(), len(blocks), func(worker, k int) {
		blocks[k] = builders[worker].build(p.top, p.jobs[k])
		if progress != nil {
			mu.Lock()
			defer mu.Unlock()
			done += p.jobs[k].size.nonzeros()
			progress(done / p.Nonzeros)
		}
	})
	if err != nil {
		return nil, err
	}
	m := p.base.Clone()
	m.Blocks = append(m.Blocks, blocks...)
	return m, nil
}
