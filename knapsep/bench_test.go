package knapsep

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/extform/extform/dev/testkit"
)

// hardRow returns a row that is tight at a point with so many fractional items.
// The others are 0 or 1. The fractions are small enough for many to fit in a cut.
func hardRow(r *rand.Rand, n, fractional int) (Knapsack, []float64) {
	k, y, activity := Knapsack{}, make([]float64, n), 0.0
	scale := min(1, (2+6*r.Float64())/float64(fractional))
	for j := range y {
		k.Weights = append(k.Weights, 1+r.Int64N(1000))
		y[j] = float64(r.IntN(2))
		if j < fractional {
			y[j] = scale * r.Float64()
		} else if y[j] == 0 {
			k.Weights[j] = 1 + k.Weights[j]*100/int64(n) // else a cut has to hold them all
		}
		activity += y[j] * float64(k.Weights[j])
	}
	k.Demand = int64(activity)
	return k, y
}

// BenchmarkSeparate reports the mean and the worst over 20 rows of each shape.
func BenchmarkSeparate(b *testing.B) {
	for _, c := range []struct{ items, fractional, p int }{{10_000, 30, 4}, {200, 200, 3}} {
		b.Run(fmt.Sprintf("items=%d/fractional=%d/p=%d", c.items, c.fractional, c.p), func(b *testing.B) {
			const rows = 20
			var slowest time.Duration
			var largest uint64
			withCuts := 0
			for b.Loop() {
				withCuts = 0
				for seed := range uint64(rows) {
					k, y := hardRow(seeded(seed), c.items, c.fractional)
					var before, after runtime.MemStats
					runtime.ReadMemStats(&before)
					start := time.Now()
					cuts, complete, err := k.Separate(y, Options{P: c.p})
					slowest = max(slowest, time.Since(start))
					runtime.ReadMemStats(&after)
					testkit.Check(b, err)
					if !complete {
						b.Errorf("seed %d reached the work limit", seed)
					}
					largest, withCuts = max(largest, after.TotalAlloc-before.TotalAlloc), withCuts+min(len(cuts), 1)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1000*b.Elapsed().Seconds()/float64(rows*b.N), "ms/row")
			b.ReportMetric(1000*slowest.Seconds(), "worst-ms")
			b.ReportMetric(float64(largest)/1e6, "worst-MB")
			b.ReportMetric(float64(withCuts), "rows-with-cuts")
		})
	}
}

// BenchmarkDPAgainstTypes reports how many times faster dp is, on rows that types
// can still take.
func BenchmarkDPAgainstTypes(b *testing.B) {
	for _, c := range []struct{ items, p int }{{8, 3}, {14, 3}, {10, 4}} {
		b.Run(fmt.Sprintf("items=%d/p=%d", c.items, c.p), func(b *testing.B) {
			var took [2]time.Duration
			for b.Loop() {
				for seed := range uint64(10) {
					k, y := hardRow(seeded(seed), c.items, c.items)
					for _, method := range []Method{DP, Types} {
						start := time.Now()
						_, _, err := k.Separate(y, Options{P: c.p, Method: method})
						testkit.Check(b, err)
						took[method] += time.Since(start)
					}
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(took[Types].Seconds()/took[DP].Seconds(), "times-faster")
		})
	}
}
