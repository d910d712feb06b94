package tighten_test

import (
	"slices"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/tighten"
)

// The closure does not depend on the order of the cuts, so every exact separator reaches
// it. These values are from an independent one, which stops a little earlier.
func TestReachesTheKnapsackClosure(t *testing.T) {
	quick := []string{"miplib/p0033.mps", "miplib/p0040.mps", "miplib/p0291.mps", "miplib/lseu.mps", "miplib/pipex.mps", "miplib/sentoy.mps", "gap/c20100"}
	for file, closure := range map[string]float64{
		"miplib/p0033.mps": 3017.5, "miplib/p0040.mps": 62027, "miplib/p0201.mps": 7125,
		"miplib/p0282.mps": 257261.9655, "miplib/p0291.mps": 5203.8693, "miplib/p0548.mps": 7379.2778,
		"miplib/p2756.mps": 3064.6053, "miplib/lseu.mps": 1051.7778, "miplib/mod008.mps": 305.2667,
		"miplib/bm23.mps": 23.2913, "miplib/pipex.mps": 786.6290, "miplib/sentoy.mps": -7818.4595,
		"gap/c10100": 1399.8571, "gap/c20100": 1241.6667, "gap/d05100": 6349.9087,
		"gap/d10100": 6341.4449, "gap/e10100": 11568.0225, "gap/e20100": 8431.5093,
	} {
		if !testkit.Full() && !slices.Contains(quick, file) {
			continue
		}
		t.Run(file, func(t *testing.T) {
			r := runPublic(t, file, tighten.Options{})
			testkit.Near(t, "the bound", r.Bound, closure, 2e-5)
		})
	}
}
