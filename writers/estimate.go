package writers

import "github.com/extform/extform/model"

// An Outline gives the size of a model that is yet to be built, by adding blocks to
// a base model. The figures are floats since they can be vast.
type Outline struct {
	Rows, Columns, Nonzeros float64 // with those of the base

	Bytes        float64 // about how much memory the blocks take
	LargestBlock float64 // in nonzeros
	NameLength   float64 // about how long a block's names are; 0 without blocks
}

// FileSize estimates the bytes that [Write] gives for the model, from the shape of
// its lines and the ratios that the compressors reach on them.
func (o Outline) FileSize(base *model.Model, opt Options) float64 {
	name := o.NameLength
	if name == 0 {
		for _, c := range base.Columns {
			name += float64(len(c.Name)+1) / float64(len(base.Columns))
		}
	}
	bytes := o.Nonzeros*(name+3) + o.Rows*(name+8)
	ratio := map[Compression]float64{Plain: 1, Gzip: 0.2, Zstd: 0.08}
	if opt.Format == MPS {
		bytes = o.Nonzeros*(name+3.2) + (o.Nonzeros+o.Columns/2)/2*(name+2) + o.Rows*(name+4)
		ratio = map[Compression]float64{Plain: 1, Gzip: 0.18, Zstd: 0.11}
	}
	return (bytes + float64(len(base.Columns))*(2*name+15)) * ratio[opt.Compression]
}

// Memory estimates the bytes that holding and writing the model take, beyond its base.
func (o Outline) Memory(base *model.Model) float64 {
	const (
		rounding  = 1.05     // the allocator's
		perWorker = 12 << 20 // chunks of text and a compressor
		perName   = 250      // copies of an ordinary row or column, and its place in maps
	)
	own := base.Size()
	buffers := min(perWorker*float64(workers()+1), perWorker+100*o.Nonzeros) // a small file fills few
	// The few blocks that are being written are transposed, and their names spelt out.
	perView := 4 + (o.NameLength+12)*max(o.Rows, o.Columns)/max(o.Nonzeros, 1)
	return rounding*o.Bytes + buffers + perView*min(4*o.LargestBlock, o.Nonzeros) +
		12*float64(own.Nonzeros) + perName*float64(own.Rows+own.Columns)
}
