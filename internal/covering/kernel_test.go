package covering_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/internal/covering"
)

// leastCover returns the least cost of a set of columns that has the forced ones and meets
// every row, and that set as bits.
func leastCover(rows *covering.Sets, cost []float64, forced []bool) (least float64, best int) {
	least = math.Inf(1)
	for set := range 1 << len(cost) {
		total := 0.0
		for j, c := range cost {
			if set>>j&1 == 1 {
				total += c
			} else if forced[j] {
				total = math.Inf(1)
			}
		}
		if total < least && meetsAll(rows, set) {
			least, best = total, set
		}
	}
	return least, best
}

func meetsAll(rows *covering.Sets, set int) bool {
	for i := range rows.Len() {
		if !slices.ContainsFunc(rows.At(i), func(j int32) bool { return set>>j&1 == 1 }) {
			return false
		}
	}
	return true
}

func TestKernelKeepsAnOptimalCover(t *testing.T) {
	shrunk := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		cost := make([]float64, 4+random.IntN(6))
		for j := range cost {
			cost[j] = float64(random.IntN(12)/3 - random.IntN(12)/11)
		}
		var rows covering.Sets
		for range 2 + random.IntN(12) {
			for _, j := range slices.Sorted(slices.Values(random.Perm(len(cost))[:2+random.IntN(2)])) {
				rows.Push(int32(j))
			}
			rows.Close()
		}
		kernel := covering.NewKernel(t.Context(), &rows, covering.Columns{Cost: cost})
		want, _ := leastCover(&rows, cost, make([]bool, len(cost)))
		if got, cover := leastCover(&kernel.Rows, cost, kernel.Forced); got != want || !meetsAll(&rows, cover) {
			t.Fatalf("seed %d: the kernel gives %b at cost %v, want a cover at cost %v", seed, cover, got, want)
		}
		if len(kernel.Rows.Items) < len(rows.Items) {
			shrunk++
		}
	}
	if shrunk < 200 {
		t.Errorf("only %d of 400 problems shrank", shrunk)
	}
}
