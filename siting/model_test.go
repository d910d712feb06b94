package siting_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
)

// crowd returns a list of random places in a square of side 100, with weights or costs.
func crowd(random *rand.Rand, places int, header string) string {
	var b strings.Builder
	b.WriteString(header + "\n")
	for k := range places {
		fmt.Fprintf(&b, "p%d,%.9f,%.9f,%d\n", k, 100*random.Float64(), 100*random.Float64(), 1+random.IntN(99))
	}
	return b.String()
}

// haversine is the textbook formula, which the package does not use.
func haversine(a, b siting.Point) float64 {
	const degree = math.Pi / 180
	h := math.Pow(math.Sin((a.Y-b.Y)*degree/2), 2) + math.Cos(a.Y*degree)*math.Cos(b.Y*degree)*math.Pow(math.Sin((a.X-b.X)*degree/2), 2)
	return 2 * 6371.0088 * math.Asin(math.Sqrt(h))
}

func TestTheGridFindsJustThePairsInReach(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		header, distance := "id,x,y", func(a, b siting.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }
		if seed%2 == 1 {
			header, distance = "id,lon,lat", haversine
		}
		list := func(places int) string {
			text, spread := header, []float64{1, 1e-3}[seed/2%2]
			for k := range places {
				text += fmt.Sprintf("\n%d,%v,%v", k, spread*(360*random.Float64()-180), spread*(180*random.Float64()-90))
			}
			return text
		}
		table, err := within(1, "").lists(list(40), list(25)).read()
		testkit.Check(t, err)
		for _, radius := range []float64{0, table.Distance(0, 0), table.Distance(1, 1) / 5, math.Inf(1)} {
			reach, err := table.Reach(radius)
			testkit.Check(t, err)
			for i, client := range table.Clients {
				var want []int32
				for j, site := range table.Sites {
					testkit.Near(t, "a distance", table.Distance(i, j), distance(client.At, site.At), 1e-8)
					if table.Distance(i, j) <= radius {
						want = append(want, int32(j))
					}
				}
				if got, _ := reach.Of(i); !slices.Equal(got, want) {
					t.Fatalf("seed %d: client %d has %v within %v, want %v", seed, i, got, radius, want)
				}
			}
		}
	}
}

func TestATableServesEachRadiusThatItWasReadFor(t *testing.T) {
	table, err := within(math.Inf(1), "client,site,km / p,B,7 / p,A,2 / q,A,inf / q,B,4 / p,B,6").read()
	testkit.Check(t, err)
	for radius, want := range map[float64]string{1: "[] []", 2: "[1] [2]", 6: "[0 1] [6 2]"} {
		reach, err := table.Reach(radius)
		testkit.Check(t, err)
		if got := fmt.Sprint(reach.Of(0)); got != want {
			t.Errorf("within %v, got %s, want %s", radius, got, want)
		}
	}
	if d := table.Distance(1, 1); !math.IsInf(d, 1) {
		t.Errorf("a pair without a way is at %v", d)
	}
	table, err = within(5, ",A / p,2").read()
	testkit.Check(t, err)
	_, err = table.Reach(6)
	testkit.WantError(t, err, "read only up to 5")
}

func TestTooManyPairsAreRefusedBeforeTheyAreStored(t *testing.T) {
	list := crowd(rand.New(rand.NewPCG(1, 0)), 12_000, "id,x,y,weight")
	for memory, want := range map[int64]string{0: "million pairs of a client and a site are within 200 of each other, and the limit is 100 million", 100 << 20: "the memory holds"} {
		table, err := siting.Read(file("t.csv", list), siting.Options{Within: 200, Memory: memory})
		testkit.Check(t, err)
		_, _, err = table.Model(siting.Question{Within: 200})
		testkit.WantError(t, err, want)
	}
}

// optimum returns the best value of a model over all its 0/1 points, or NaN if it has none.
func optimum(m *model.Model) float64 {
	best := math.NaN()
	for x := range 1 << len(m.Columns) {
		value, holds := 0.0, true
		for j, c := range m.Columns {
			value, holds = value+c.Cost*float64(x>>j&1), holds && float64(x>>j&1) >= c.Lower
		}
		for i, row := range m.Rows {
			sum := 0.0
			columns, values := m.Matrix.Line(i)
			for k, j := range columns {
				sum += values[k] * float64(x>>j&1)
			}
			holds = holds && row.Lower <= sum && sum <= row.Upper
		}
		if holds && (math.IsNaN(best) || m.Sense()*value < m.Sense()*best) {
			best = value
		}
	}
	return best
}

// serves returns the weight that some open sites serve.
func serves(table *siting.Table, open []bool, radius float64) (weight float64) {
	for i, client := range table.Clients {
		for j := range open {
			if open[j] && table.Distance(i, j) <= radius {
				weight += client.Weight
				break
			}
		}
	}
	return weight
}

func TestModelsAnswerTheirQuestions(t *testing.T) {
	const sites, radius = 5, 55
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		table, err := within(radius, "").lists(crowd(random, 6, "id,x,y,weight"), crowd(random, sites, "id,x,y,cost")).read()
		testkit.Check(t, err)
		if seed%2 == 0 {
			table.Sites[0].Built, table.Sites[0].Cost = true, 0
		}
		reach, err := table.Reach(radius)
		testkit.Check(t, err)
		all := serves(table, slices.Repeat([]bool{true}, sites), math.Inf(1))
		for _, q := range []siting.Question{{Within: radius}, {Within: radius, Choose: 1}, {Within: radius, Spend: 70}, {Within: radius, Choose: 2, Spend: 70}} {
			cheapest, most := math.Inf(1), 0.0
			for set := range 1 << sites {
				open, cost, chosen := make([]bool, sites), 0.0, 0
				for j, site := range table.Sites {
					if open[j] = site.Built || set>>j&1 == 1; open[j] && !site.Built {
						cost, chosen = cost+site.Cost, chosen+1
					}
				}
				weight := serves(table, open, radius)
				if weight == all {
					cheapest = min(cheapest, cost)
				}
				if (q.Choose == 0 || chosen <= q.Choose) && (q.Spend == 0 || cost <= q.Spend) {
					most = max(most, weight)
				}
				wantNoneNeedless(t, table, reach, open, radius)
			}
			switch m, _, err := table.Model(q); {
			case q.Choose == 0 && q.Spend == 0 && math.IsInf(cheapest, 1):
				testkit.WantError(t, err, "infeasible")
			case err != nil:
				t.Fatal(err)
			case m.Maximize && optimum(m) != most, !m.Maximize && optimum(m) != cheapest:
				t.Errorf("seed %d, %+v: the optimum is %v, want the weight %v or the cost %v", seed, q, optimum(m), most, cheapest)
			}
		}
	}
}

func wantNoneNeedless(t *testing.T, table *siting.Table, reach *siting.Reach, open []bool, radius float64) {
	t.Helper()
	weight := serves(table, open, radius)
	table.CloseNeedless(reach, open)
	for j, site := range table.Sites {
		fewer := slices.Clone(open)
		fewer[j] = false
		if serves(table, open, radius) != weight || site.Built && !open[j] || open[j] && !site.Built && serves(table, fewer, radius) == weight {
			t.Fatalf("%v stay open, of %+v", open, table.Sites)
		}
	}
}

// The radius puts about 90 sites in reach of each client.
func BenchmarkCrowd(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	clients, sites := crowd(random, 100_000, "client,x,y,weight"), crowd(random, 2000, "site,x,y,cost")
	b.ReportAllocs()
	for b.Loop() {
		table, err := siting.Read(siting.File{}, siting.Options{Clients: file("c.csv", clients), Sites: file("s.csv", sites), Within: 12})
		testkit.Check(b, err)
		m, _, err := table.Model(siting.Question{Within: 12, Choose: 20})
		testkit.Check(b, err)
		b.ReportMetric(float64(m.Size().Nonzeros), "nonzeros")
	}
}

func ExampleRead() {
	const text = "village,people,Mill,Ford\nAsh,580,2.5,7\nElm,1600,5,4.8\n"
	table, err := siting.Read(siting.File{Name: "km.csv", Reader: strings.NewReader(text)}, siting.Options{Within: 5})
	if err != nil {
		log.Fatal(err)
	}
	m, _, err := table.Model(siting.Question{Within: 5, Choose: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Clients[1].Label, table.Clients[1].Weight, table.Summary.Weights, len(m.Columns))
	// Output: Elm 1600 people 4
}
