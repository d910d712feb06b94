package cli

import (
	"fmt"
	"math"

	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/model"
)

// The Go runtime answers a lack of memory with a trace, and the kernel with a kill.
// So each large step is checked before it starts.

// checkMemory refuses a step that would not fit.
func checkMemory(step string, needed float64) error {
	if needed < 16<<20 { // within the error of the figures
		return nil
	}
	if free := host.MakeRoom(needed); needed > free.Bytes {
		return fmt.Errorf("%s needs about %s of memory, and %s leaves %s", step, byteSize(needed), free.SetBy, byteSize(free.Bytes))
	}
	return nil
}

// readingMemory returns the bytes that a reader may use, or 0 if no limit is known.
func readingMemory() int64 {
	const least = 16 << 20 // as above
	if free := host.FreeMemory(); !math.IsInf(free.Bytes, 1) {
		return int64(max(free.Bytes, least))
	}
	return 0
}

// certificateMemory returns the bytes that the check of a certificate may hold, or 0 if no limit is
// known. The other half of the room is for garbage.
func certificateMemory() int64 {
	host.MakeRoom(0)
	return readingMemory() / 2
}

// A footprint is the bytes that some work on a model takes for each of its parts,
// beyond the model itself. The figures are the peaks of the heap, rounded up, on models
// of many short rows, of many columns, of long rows, and of long names that must change.
type footprint struct{ nonzero, row, column, nameByte float64 }

var (
	// anyWork covers finding covering rows or knapsacks, changing names, and writing
	// with the transposition for MPS.
	anyWork = footprint{nonzero: 32, row: 320, column: 200, nameByte: 4}
	// budgetWork covers computing an LP point and choosing a part.
	budgetWork = footprint{nonzero: 90, row: 300, column: 300}
	// lpWork covers the built-in LP solver and the separators, if the factors stay sparse.
	lpWork = footprint{nonzero: 250, row: 1000, column: 700}
)

func (f footprint) of(m *model.Model) float64 {
	nameBytes := 0
	for _, r := range m.Rows {
		nameBytes += len(r.Name)
	}
	for _, c := range m.Columns {
		nameBytes += len(c.Name)
	}
	return f.ofSize(m.Size()) + f.nameByte*float64(nameBytes)
}

// ofSize is for work that needs no names.
func (f footprint) ofSize(size model.Size) float64 {
	return f.nonzero*float64(size.Nonzeros) + f.row*float64(size.Rows) + f.column*float64(size.Columns)
}
