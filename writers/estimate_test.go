package writers_test

import (
	"runtime"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/writers"
)

type byteCounter float64

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

func TestEstimatesAreNearTheTruth(t *testing.T) {
	base := testkit.Load(t, testkit.Path("examples", "steiner15.stn"))
	p, err := extform.NewPlan(base, extform.Options{Level: 3})
	testkit.Check(t, err)
	o := writers.Outline{Rows: p.Rows, Columns: p.Columns, Nonzeros: p.Nonzeros,
		Bytes: p.Bytes, LargestBlock: p.LargestBlock, NameLength: p.NameLength}
	for _, opt := range []writers.Options{{}, {Format: writers.LP}, {Compression: writers.Gzip}, {Format: writers.LP, Compression: writers.Zstd}} {
		var before, after runtime.MemStats
		var size byteCounter
		runtime.ReadMemStats(&before)
		m, err := p.Build(nil)
		testkit.Check(t, err)
		testkit.Check(t, writers.Write(&size, m, opt))
		runtime.ReadMemStats(&after)
		if ratio := o.FileSize(base, opt) / float64(size); ratio < 0.5 || ratio > 2 {
			t.Errorf("%v, %v: the estimate is %.2f times the file", opt.Format, opt.Compression, ratio)
		}
		// All that was allocated, garbage included, is more than was ever held.
		if ratio := o.Memory(base) / float64(after.TotalAlloc-before.TotalAlloc); ratio < 0.25 || ratio > 10 {
			t.Errorf("%v, %v: the estimate is %.2f times the memory allocated", opt.Format, opt.Compression, ratio)
		}
	}
}
