package extform_test

import (
	"io"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

// BenchmarkStages is for profiling the stages of the main job, one by one.
// dev/bench compares the whole process with its peers.
func BenchmarkStages(b *testing.B) {
	m, opt := testkit.Load(b, testkit.Data(b, "orlib/scp41.txt")), extform.Options{Level: 2}
	lifted := lift(b, m, opt)
	stage := func(name string, setUp func() (run func())) {
		b.Run(name, func(b *testing.B) {
			run := setUp()
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(lifted.Size().Nonzeros), "ns/nonzero")
		})
	}
	stage("lift", func() func() { return func() { lift(b, m, opt) } })
	for _, format := range []writers.Format{writers.MPS, writers.LP} {
		stage("write-"+format.String(), func() func() {
			return func() { testkit.Check(b, writers.Write(io.Discard, lifted, writers.Options{Format: format})) }
		})
		stage("read-"+format.String(), func() func() {
			text := testkit.Text(b, lifted, writers.Options{Format: format})
			return func() {
				_, err := readers.Read(strings.NewReader(text), readers.Options{})
				testkit.Check(b, err)
			}
		})
	}
}
