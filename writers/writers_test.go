package writers_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

var formats = []writers.Format{writers.MPS, writers.LP}

var inf = math.Inf(1)

func pick[T float64 | string](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// randomModel has every kind of bound and row, and awkward numbers.
func randomModel(r *rand.Rand) *model.Model {
	number := func() float64 {
		return pick(r, 1, -1, 2, 0.1, -1.0/3, 1e-7, 123456789, 1e15, -2.5e17, r.NormFloat64())
	}
	m := &model.Model{Name: "random", Objective: "cost", Maximize: r.IntN(2) == 0, Constant: pick(r, 0, number())}
	for j := range 1 + r.IntN(40) {
		lower := pick(r, 0, 0, -inf, number())
		upper := pick(r, inf, 1, number(), max(lower, -7))
		m.AddColumn(model.Column{Name: fmt.Sprint("col", j), Lower: lower, Upper: upper, Cost: pick(r, 0, number()), Integer: r.IntN(2) == 0})
	}
	for i := range 1 + r.IntN(8) {
		name, b := fmt.Sprint("row", i), pick(r, 0, number())
		row := []model.Row{model.AtLeast(name, b), model.AtMost(name, b), model.Exactly(name, b),
			{Name: name, Lower: -0.1, Upper: pick(r, 0.3, 7) - 0.1}, {Name: name, Lower: -inf, Upper: inf}}[r.IntN(5)]
		var columns []int32
		var values []float64
		for j, density := int32(0), r.Float64(); int(j) < len(m.Columns); j++ {
			if r.Float64() < density {
				columns, values = append(columns, j), append(values, number())
			}
		}
		m.AddRow(row, columns, values)
	}
	return m
}

// asWritten makes the changes that Write documents.
func asWritten(m *model.Model, format writers.Format) *model.Model {
	w := &model.Model{Name: m.Name, Objective: m.Objective, Maximize: m.Maximize, Columns: slices.Clone(m.Columns)}
	for j, c := range w.Columns {
		if c.Integer {
			w.Columns[j].Lower, w.Columns[j].Upper = math.Ceil(c.Lower-1e-6)+0, math.Floor(c.Upper+1e-6)
		}
	}
	if m.Constant != 0 {
		w.AddColumn(model.Column{Name: "objconst", Lower: 1, Upper: 1, Cost: m.Constant})
	}
	for i, r := range m.Rows {
		columns, values := m.Matrix.Line(i)
		if r.IsRange() && format == writers.LP {
			w.AddRow(model.AtLeast(r.Name, r.Lower), columns, values)
			r = model.AtMost(r.Name+"_upper", r.Upper)
		}
		w.AddRow(r, columns, values)
	}
	return w
}

// content describes a model by its names, whatever their order in a file.
func content(m *model.Model) map[string]string {
	all := map[string]string{"": fmt.Sprint(m.Name, m.Objective, m.Maximize, m.Constant)}
	for _, c := range m.Columns {
		all["column "+c.Name] = fmt.Sprint(c)
	}
	for i, r := range m.Rows {
		all["row "+r.Name] = fmt.Sprint(r)
		columns, values := m.Matrix.Line(i)
		for k, j := range columns {
			all["entry "+r.Name+" "+m.Columns[j].Name] = fmt.Sprint(values[k])
		}
	}
	return all
}

func TestRandomModelsSurviveAWriteAndARead(t *testing.T) {
	for seed := range uint64(500) {
		m := randomModel(rand.New(rand.NewPCG(seed, 0)))
		for _, format := range formats {
			text := testkit.Text(t, m, writers.Options{Format: format})
			got, want := testkit.Parse(t, text), asWritten(m, format)
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("seed %d: read\n%v\nwant\n%v\nfrom\n%s", seed, got, want, text)
			}
		}
	}
}

// addRandomBlock adds a block to m, and the same as ordinary rows and columns to
// plain, which is the reference for the fast loops.
func addRandomBlock(r *rand.Rand, m, plain *model.Model, groups, groupSize int) {
	b, first := &model.Block{Unit: r.IntN(2) == 0}, int32(len(plain.Columns))
	stem := func(name string, g int) (_ string, path model.Path) {
		for _, number := range append([]int{len(m.Blocks), g}, make([]int, r.IntN(4)*r.IntN(12))...) {
			name, path = fmt.Sprint(name, number, "_"), b.Extend(path, int32(number))
		}
		return name, path
	}
	for g := range groups {
		name, path := stem("y", g)
		b.BeginColumns('y', path)
		for k := range int32(1 + r.IntN(groupSize)) {
			b.AddColumn(k * k * k)
			c := model.Continuous(fmt.Sprint(name, k*k*k), 0)
			if b.Unit {
				c.Upper = 1
			}
			plain.AddColumn(c)
		}
	}
	used := make([]bool, b.Columns().Len())
	for g := 0; slices.Contains(used, false); g++ {
		name, path := stem("a", g)
		sense, rhs := model.Sense(r.IntN(3)), int16(r.IntN(3)-1)
		b.BeginRows('a', path, sense, rhs)
		for k := range int32(r.IntN(groupSize + 1)) {
			var entries []model.Entry
			var columns []int32
			var values []float64
			for j, n := int32(r.IntN(len(used))), r.IntN(30); n > 0 && int(j) < len(used); j, n = j+1, n-1 {
				e := []model.Entry{model.Plus(j), model.Minus(j)}[r.IntN(2)]
				entries, columns, values, used[j] = append(entries, e), append(columns, first+j), append(values, e.Value()), true
			}
			b.AddRow(k, entries...)
			if r.IntN(3) == 0 {
				b.AddLink(model.Minus(0))
				columns, values = append(columns, 0), append(values, -1)
			}
			row := []func(string, float64) model.Row{model.AtLeast, model.AtMost, model.Exactly}[sense]
			plain.AddRow(row(fmt.Sprint(name, k), float64(rhs)), columns, values)
		}
	}
	m.Blocks = append(m.Blocks, b)
}

func withBlocks(seed uint64, blocks, groups, groupSize int) (m, plain *model.Model) {
	r := rand.New(rand.NewPCG(seed, 1))
	m = &model.Model{Name: "blocks", Objective: "cost"}
	m.AddRow(model.AtLeast("first", 1), []int32{m.AddColumn(model.Binary("x", 1))}, nil)
	plain = m.Clone()
	for range blocks {
		addRandomBlock(r, m, plain, groups, groupSize)
	}
	return m, plain
}

func TestBlocksAreWrittenLikeOrdinaryRows(t *testing.T) {
	for seed := range uint64(60) {
		m, plain := withBlocks(seed, 3, 3, 6)
		if seed == 0 { // many chunks to a block
			m, plain = withBlocks(seed, 2, 30, testkit.Scale(250, 400))
		}
		if m.Size() != plain.Size() {
			t.Fatalf("seed %d: the size is %v, want %v", seed, m.Size(), plain.Size())
		}
		for _, format := range formats {
			text := testkit.Text(t, m, writers.Options{Format: format})
			if !reflect.DeepEqual(content(testkit.Parse(t, text)), content(plain)) {
				t.Fatalf("seed %d: the %v file is another model:\n%.3000s", seed, format, text)
			}
			for line := range strings.Lines(text) {
				if len(line) >= 560 || strings.Contains(line, "  ") || len(line) == 1 {
					t.Fatalf("seed %d: a solver would misread the line %q", seed, line)
				}
			}
		}
	}
}

func TestUnusedBlockColumnIsDeclared(t *testing.T) {
	b := &model.Block{Unit: true}
	b.BeginColumns('y', 0)
	b.AddColumn(1)
	for _, format := range formats {
		m := testkit.Parse(t, testkit.Text(t, &model.Model{Blocks: []*model.Block{b}}, writers.Options{Format: format}))
		if got := m.Columns[len(m.Columns)-1]; got != (model.Column{Name: "y1", Upper: 1}) {
			t.Errorf("%v: the last column is %v", format, got)
		}
	}
}

func TestPackedOutputIsThePlainTextOnAnyNumberOfCores(t *testing.T) {
	m, _ := withBlocks(1, 3, 30, testkit.Scale(150, 400))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, format := range formats {
		plain := testkit.Text(t, m, writers.Options{Format: format})
		for _, c := range []writers.Compression{writers.Plain, writers.Gzip, writers.Zstd} {
			var first string
			for _, cores := range []int{1, 2, 7} {
				runtime.GOMAXPROCS(cores)
				if packed := testkit.Text(t, m, writers.Options{Format: format, Compression: c}); cores == 1 {
					first = packed
				} else if packed != first {
					t.Errorf("%v, %v: other bytes on %d cores", format, c, cores)
				}
			}
			if unpack(t, first, c) != plain {
				t.Errorf("%v, %v: it does not unpack to the plain text", format, c)
			}
		}
	}
}

// unpack reads only the first member of a gzip file, with the standard library.
func unpack(t *testing.T, packed string, c writers.Compression) string {
	t.Helper()
	r := io.Reader(strings.NewReader(packed))
	switch c {
	case writers.Gzip:
		z, err := gzip.NewReader(r)
		testkit.Check(t, err)
		z.Multistream(false)
		r = z
	case writers.Zstd:
		z, err := zstd.NewReader(r)
		testkit.Check(t, err)
		defer z.Close()
		r = z
	}
	text, err := io.ReadAll(r)
	testkit.Check(t, err)
	return string(text)
}

type fullDisk struct{ room int }

var errFull = errors.New("the disk is full")

func (d *fullDisk) Write(p []byte) (int, error) {
	d.room -= len(p)
	if d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWriteErrorsAreReturned(t *testing.T) {
	m, _ := withBlocks(1, 3, 30, testkit.Scale(150, 400))
	for _, c := range []writers.Compression{writers.Plain, writers.Gzip} {
		opt := writers.Options{Compression: c}
		size := len(testkit.Text(t, m, opt))
		for _, room := range []int{0, size / 2, size - 1} {
			if err := writers.Write(&fullDisk{room}, m, opt); !errors.Is(err, errFull) {
				t.Errorf("%v with room for %d of %d bytes: got %v", c, room, size, err)
			}
		}
	}
}

func TestNoAllocationPerEntry(t *testing.T) {
	m, _ := withBlocks(1, 3, 30, 400)
	for _, format := range formats {
		allocs := testing.AllocsPerRun(1, func() { testkit.Check(t, writers.Write(io.Discard, m, writers.Options{Format: format})) })
		if nonzeros := float64(m.Size().Nonzeros); allocs > nonzeros/50 {
			t.Errorf("%v: %v allocations for %v nonzeros", format, allocs, nonzeros)
		}
	}
}

func TestInvalidModelsAreRefused(t *testing.T) {
	testkit.WantError(t, writers.Write(io.Discard, &model.Model{Constant: inf}, writers.Options{}), "invalid model")
	b, path := &model.Block{}, model.Path(0)
	for range 45 {
		path = b.Extend(path, 1)
	}
	b.BeginColumns('y', path)
	b.AddColumn(1)
	testkit.WantError(t, writers.Write(io.Discard, &model.Model{Blocks: []*model.Block{b}}, writers.Options{}), "longer than solvers allow")
}

func TestSectionsKeepTheKindOfARow(t *testing.T) {
	m := testkit.Parse(t, "min\n x\nst\n a: x >= 1\nuser cuts\n b: x >= 2\nlazy constraints\n c: x >= 3\nend")
	for _, format := range formats {
		for sections, want := range map[bool]string{true: "a0 b1 c2 ", false: "a0 b0 c0 "} {
			got := ""
			for _, r := range testkit.Parse(t, testkit.Text(t, m, writers.Options{Format: format, Sections: sections})).Rows {
				if r.Name != "pad" {
					got += fmt.Sprintf("%s%d ", r.Name, r.Kind)
				}
			}
			if got != want {
				t.Errorf("%v, sections %v: the kinds are %q, want %q", format, sections, got, want)
			}
		}
	}
}

func TestDecLeavesOutNamesThatLookLikeHeadings(t *testing.T) {
	m, _ := withBlocks(0, 0, 0, 0)
	m.AddRow(model.AtLeast("BLOCKED", 0), nil, nil)
	m.AddRow(model.Row{Name: "a b", Upper: 1}, nil, nil)
	var b strings.Builder
	testkit.Check(t, writers.WriteDec(&b, m, writers.Options{Format: writers.LP}))
	if want := "PRESOLVED\n0\nNBLOCKS\n0\nMASTERCONSS\nfirst\na_b\na_b_upper\n"; b.String() != want {
		t.Errorf("got %q, want %q", b.String(), want)
	}
}

func TestSpyShowsEachNonzero(t *testing.T) {
	for _, groupSize := range []int{4, 60} { // zoomed in, and out
		m, plain := withBlocks(2, 3, 12, groupSize)
		var b bytes.Buffer
		testkit.Check(t, writers.WriteSpy(&b, m))
		picture, err := png.Decode(&b)
		testkit.Check(t, err)
		size := picture.Bounds().Size()
		dark := func(i, j int) bool {
			red, _, _, _ := picture.At(j*size.X/len(plain.Columns), i*size.Y/len(plain.Rows)).RGBA()
			return red < 0xa000
		}
		if size.X > 800 || size.Y > 800 || dark(0, len(plain.Columns)-1) {
			t.Errorf("the picture is %v, or its empty corner is dark", size)
		}
		for i := range plain.Rows {
			if columns, _ := plain.Matrix.Line(i); slices.ContainsFunc(columns, func(j int32) bool { return !dark(i, int(j)) }) {
				t.Fatalf("row %d has a nonzero that is not drawn", i)
			}
		}
	}
}
