package locate_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/siting"
)

const tripleSites, far = 32, 100

// triples returns a table in which each client is near three sites, and far from the others. The LP
// covers such clients with a third of the sites, and whole sites need far more. So a quick step
// cannot rule out a distance, and the descent has to insist.
func triples(r *rand.Rand, clients int) string {
	var text strings.Builder
	text.WriteString("client,site,distance\n")
	for i := range clients {
		near := r.Perm(tripleSites)[:3]
		for j := range tripleSites {
			distance := far + r.IntN(7)
			if r.IntN(far) == 0 { // so that there are distances to bisect
				distance = 20 + r.IntN(far)
			}
			if slices.Contains(near, j) {
				distance = 10 + r.IntN(3)
			}
			fmt.Fprintf(&text, "c%d,s%d,%d\n", i, j, distance)
		}
	}
	return text.String()
}

// canCover reports whether so many sites serve all clients within a radius, by trying each site of
// a client that is not yet served. Those in barred have been tried before.
func canCover(rows []uint32, open, barred uint32, choose int) bool {
	at := slices.IndexFunc(rows, func(row uint32) bool { return row&open == 0 })
	if at < 0 || choose == 0 {
		return at < 0
	}
	for left := rows[at] &^ barred; left != 0; left &= left - 1 {
		site := uint32(1) << bits.TrailingZeros32(left)
		if canCover(rows[at+1:], open|site, barred, choose-1) {
			return true
		}
		barred |= site
	}
	return false
}

// leastRadius tries each distance of a table of up to 32 sites.
func leastRadius(table *siting.Table, choose int) float64 {
	for radius := 0.0; radius < 2*far; radius++ {
		rows := make([]uint32, len(table.Clients))
		for i := range rows {
			for j := range table.Sites {
				if table.Distance(i, j) <= radius {
					rows[i] |= 1 << j
				}
			}
		}
		if canCover(rows, 0, 0, choose) {
			return radius
		}
	}
	return math.Inf(1)
}

func TestADistanceThatIsHardToRuleOut(t *testing.T) {
	t.Parallel()
	table := read(t, triples(rand.New(rand.NewPCG(0, 6)), 100), "", "")
	for _, choose := range []int{12, 13} {
		q, want := siting.Question{Choose: choose}, leastRadius(table, choose)
		for _, effort := range []float64{1e-3, 0.1} {
			a, err := locate.Solve(t.Context(), table, q, locate.Options{Effort: effort})
			testkit.Check(t, err)
			if a.Bound > want || a.Radius < want || len(a.Chosen) > choose || a.Optimal != (a.Bound == a.Radius) {
				t.Errorf("with the effort %v, got %+v, want the radius %v", effort, *a, want)
			}
		}
	}
}

// However strong a glance becomes, this test takes the steps that follow one.
func TestLongStepsAgainstEnumeration(t *testing.T) {
	t.Parallel()
	const clients = 20
	for seed := range uint64(6) {
		table, choose := read(t, triples(rand.New(rand.NewPCG(seed, 7)), clients), "", ""), 3+int(seed)
		radius, bound, sampled, err := locate.DescendByLongSteps(t.Context(), table, choose)
		if want := leastRadius(table, choose); err != nil || radius != want || bound != want || sampled != clients {
			t.Errorf("seed %d: got the radius %v and the bound %v from %d clients (%v), want %v", seed, radius, bound, sampled, err, want)
		}
	}
}

func TestACurveGoesOnWhereTheSitesAreTooFew(t *testing.T) {
	table := read(t, "village,Mill,Ford,Oak\nAsh,2,inf,inf\nElm,inf,3,inf\nYew,4,5,1\n", "", "")
	answers, err := locate.Curve(t.Context(), table, siting.Question{Choose: 1}, 3, locate.Options{})
	testkit.Check(t, err)
	var got []string
	for _, a := range answers {
		got = append(got, fmt.Sprint(a.Question.Choose, a.Radius, a.Optimal, a.TooFew))
	}
	if want := []string{"2 4 true 1", "3 3 true 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
