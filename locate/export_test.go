package locate

import (
	"context"

	"github.com/extform/extform/siting"
)

// DescendByLongSteps seeks the least radius with only the steps that a descent takes once a glance
// has been undecided. It returns the radius, the bound and the number of clients in the sample.
func DescendByLongSteps(ctx context.Context, t *siting.Table, choose int) (radius, bound float64, sampled int, err error) {
	p, err := newRadiusProblem(t)
	if err != nil {
		return 0, 0, 0, err
	}
	d := newDescent(p, choose, Options{})
	d.consider(ctx, d.survey(func(int) bool { return false }))
	d.fill(d.best)
	for before := 2 * d.radius; err == nil && !d.isSettled() && d.radius < before; {
		before = d.radius
		err = d.insist(ctx)
	}
	return d.radius, d.bound, len(d.members), err
}
