// Package firstorder approximates an optimum of a linear program whose columns are bounded.
// Each step takes time in proportion to the nonzeros, and runs on all cores.
//
// It is for programs on which the simplex method is slow. On a large map, say, the inverse of
// the basis is dense, and the time of that method grows with the cube of the size.
//
// The method is the primal-dual hybrid gradient with diagonal steps (Pock and Chambolle),
// reflected, anchored and restarted (Lu and Yang). It proves nothing: package lp turns its
// duals into a bound.
package firstorder

import (
	"context"
	"math"

	"github.com/extform/extform/internal/parallel"
	"github.com/extform/extform/model"
)

// dualCaution makes the dual steps shorter than the sizes of the point and the duals would suggest.
// The duals then settle sooner, and it is they that give the bound.
const dualCaution = 0.3

// leastShare is the least work that is worth a core of its own in each step.
const leastShare = 8000

// A Program is to minimise the costs of the columns over the rows, with a point and duals.
type Program struct {
	Columns, Rows []Variable
	Matrix        model.Matrix // a line for each row

	// Weight is the size of the dual steps over that of the primal ones.
	Weight float64
}

// A Variable is a column, or a row with its dual.
type Variable struct {
	Lower, Upper float64 // finite for a column
	Cost         float64 // of a column
	Value        float64 // of a column, or the dual of a row
	Scale        float64 // about how far Value may have to move, beside the others of its side
}

// Improve takes the given number of steps, and leaves the new values and weight in p. Each step is
// pulled back a little toward the starting values, the anchor, so to call it again is a restart.
//
// It returns its work, in about nanoseconds on one core. The result is the same on any number of
// cores. The error is that of ctx.
func (p *Program) Improve(ctx context.Context, steps int) (work int64, err error) {
	perStep := StepWork(len(p.Matrix.Index), len(p.Columns)+len(p.Rows))
	parts := min(parallel.Free(), int(1+perStep/leastShare))
	columns, rows := newSides(p, parts)
	team := parallel.NewTeam(parts)
	defer team.Close()

	var pull float64
	primal := func(part int) { columns.stepPrimal(part, rows.shown, 1/p.Weight, pull) }
	dual := func(part int) { rows.stepDual(part, columns.shown, p.Weight, pull) }
	const setUp = 40 // in steps
	work = setUp * perStep
	for k := range steps {
		if err := ctx.Err(); err != nil {
			return work, err
		}
		pull = 1 / float64(k+2)
		team.Run(primal)
		team.Run(dual)
		work += perStep
	}
	// The weight moves halfway toward the one that suits the sizes of the two sides. To go by how
	// far they have moved is unstable, as a side with longer steps moves further.
	if primalSize, dualSize := columns.norm(true), rows.norm(false); primalSize > 0 && dualSize > 0 {
		p.Weight = math.Sqrt(p.Weight * min(max(dualCaution*dualSize/primalSize, p.Weight/16), 16*p.Weight))
	}
	columns.store(p.Columns)
	rows.store(p.Rows)
	return work, nil
}

// StepWork returns the work of one step on a program with so many nonzeros, and so many rows
// and columns together.
func StepWork(nonzeros, lines int) int64 { return int64(5*nonzeros/4 + 8*lines) }
