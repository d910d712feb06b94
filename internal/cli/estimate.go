package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

// A memoryLimit is the room that this process has left.
type memoryLimit struct {
	bytes float64
	setBy string
}

func (l *memoryLimit) lower(bytes float64, setBy string) {
	if bytes < l.bytes {
		*l = memoryLimit{max(bytes, 0), setBy}
	}
}

// memoryNeeded estimates the bytes that building and writing a plan for m take,
// beyond m itself.
func memoryNeeded(p *extform.Plan, m *model.Model) float64 {
	own := m.Size()
	const (
		rounding  = 1.05     // the allocator's
		perWorker = 12 << 20 // chunks of text and a compressor
		perName   = 250      // copies of an ordinary row or column, and its place in maps
	)
	workers := float64(min(runtime.GOMAXPROCS(0), 16))
	buffers := min(perWorker*(workers+1), perWorker+100*p.Nonzeros) // a small file fills few
	// The few blocks that are being written are transposed, and their names spelt out.
	perView := 4 + (p.NameLength+12)*max(p.Rows, p.Columns)/max(p.Nonzeros, 1)
	return rounding*p.Bytes + buffers + perView*min(4*p.LargestBlock, p.Nonzeros) +
		12*float64(own.Nonzeros) + perName*float64(own.Rows+own.Columns)
}

// checkMemory refuses a plan that would be killed halfway.
func checkMemory(needed float64) error {
	if needed < 16<<20 { // within the error of the figures
		return nil
	}
	free := freeMemory()
	if needed > free.bytes {
		return fmt.Errorf("the formulation needs about %s of memory, and %s leaves %s", byteSize(needed), free.setBy, byteSize(free.bytes))
	}
	if free.bytes < 4*needed { // garbage must not take the room that the model needs
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		debug.SetMemoryLimit(int64(stats.Sys-stats.HeapReleased) + int64(0.9*free.bytes))
	}
	return nil
}

// fileSize estimates the bytes of a file, from the lines of the writers and the
// ratios that the compressors reach on them.
func fileSize(p *extform.Plan, m *model.Model, opt writers.Options) float64 {
	name := p.NameLength
	if name == 0 {
		for _, c := range m.Columns {
			name += float64(len(c.Name)+1) / float64(len(m.Columns))
		}
	}
	bytes := p.Nonzeros*(name+3) + p.Rows*(name+8)
	ratio := map[writers.Compression]float64{writers.Plain: 1, writers.Gzip: 0.2, writers.Zstd: 0.08}
	if opt.Format == writers.MPS {
		bytes = p.Nonzeros*(name+3.2) + (p.Nonzeros+p.Columns/2)/2*(name+2) + p.Rows*(name+4)
		ratio = map[writers.Compression]float64{writers.Plain: 1, writers.Gzip: 0.18, writers.Zstd: 0.11}
	}
	return (bytes + float64(len(m.Columns))*(2*name+15)) * ratio[opt.Compression]
}
