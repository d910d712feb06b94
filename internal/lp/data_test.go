package lp

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/extform/extform/dev/peer"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/writers"
)

func publicFiles(t testing.TB, patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, err := filepath.Glob(filepath.Join(testkit.Data(t, filepath.Dir(pattern)), filepath.Base(pattern)))
		if err != nil || len(found) == 0 {
			t.Fatalf("no public instance matches %s: %v", pattern, err)
		}
		paths = append(paths, found...)
	}
	return paths
}

// Each optimum is checked by its duals, and its proof is replayed. Some are also compared with
// published values.
func TestPublicInstances(t *testing.T) {
	published := map[string]float64{
		"25fv47": 5501.8458883, "dfl001": 11266396.047, "degen3": -987.294, "greenbeb": -4302260.2612, "pilot": -557.48972928, "pilot87": 301.7103473,
		"rail507": 172.1455667, "ds_062": 1527.074884, "seymour": 403.846474, "d10100": 6323.4560, "p0548": 315.2549, "thor50dday": 4174.489796,
	}
	// These have columns that can go both ways, or free ones, whose reduced costs have to be exactly
	// 0. That takes duals such as 1/100, which no binary number is.
	unproved := []string{"greenbeb", "lotfi", "maros", "scfxm2"}
	quick := []string{"netlib/[^gp]*", "netlib/g[fr][ro]*", "miplib/p0*", "steiner/*", "gap/d10100*"}
	full := []string{"netlib/*", "slow/dfl001*", "miplib/*", "orlib/*", "steiner/*", "pace/*", "gap/*", "cover/*"}
	for _, path := range publicFiles(t, testkit.Scale(quick, full)...) {
		if strings.Contains(path, "uccase12") && !testkit.Long() { // it takes most of a minute without a presolve
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			m := testkit.Load(t, path)
			s := solved(t, 0, newTestLP(m), m)
			name, _, _ := strings.Cut(filepath.Base(path), ".")
			if s.Unproved && !slices.Contains(unproved, name) {
				t.Error("the bound has no proof")
			}
			if value := costOf(m, s.Point); s.Bound < value-1e-9*math.Abs(value) {
				t.Errorf("the bound is %v, but the point costs %v", s.Bound, value)
			}
			if published[name] != 0 {
				testkit.Near(t, "the value", valueOf(m, s), published[name], 1e-6)
			}
		})
	}
}

// BenchmarkBesideClp reports our time as a multiple of that of clp -dualsimplex. Both
// read the same plain MPS file, and have to agree on its value.
func BenchmarkBesideClp(b *testing.B) {
	testkit.Need(b, "clp")
	for name, patterns := range map[string][]string{
		"netlib":   {"netlib/*"},
		"dfl001":   {"slow/dfl001*"},
		"covering": {"orlib/*", "steiner/*", "pace/*", "miplib/seymour*"},
	} {
		b.Run(name, func(b *testing.B) {
			var files []string
			for _, path := range publicFiles(b, patterns...) {
				files = append(files, testkit.Save(b, testkit.Load(b, path), writers.Options{Relax: true}))
			}
			var ours, theirs time.Duration
			for b.Loop() {
				for _, file := range files {
					start := time.Now()
					m := testkit.Load(b, file)
					s, err := New(m, Options{}).Solve(b.Context(), NoLimit)
					testkit.Check(b, err)
					ours += time.Since(start)
					start = time.Now()
					value, err := peer.Solve(b.Context(), "clp", file, "-dualsimplex")
					testkit.Check(b, err)
					theirs += time.Since(start)
					testkit.Near(b, file, valueOf(m, s), value, 1e-5) // clp is a little off on pilot87
				}
			}
			b.ReportMetric(ours.Seconds()/float64(b.N), "s")
			b.ReportMetric(ours.Seconds()/theirs.Seconds(), "×clp")
		})
	}
}
