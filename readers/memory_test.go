package readers_test

import (
	"errors"
	"io"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

// A repetition is a text with a part that comes many times. A § in the part stands
// for its number, and one in the start for the number of parts.
type repetition struct{ start, part, end string }

func (r repetition) text(parts int) string {
	var b strings.Builder
	b.WriteString(strings.ReplaceAll(r.start, "§", strconv.Itoa(parts)))
	for k := 1; k <= parts; k++ {
		b.WriteString(strings.ReplaceAll(r.part, "§", strconv.Itoa(k)))
	}
	return b.String() + r.end
}

// allocated returns the bytes that f allocates, which is its peak if nothing is collected.
func allocated(f func()) int64 {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

// wantMemoryKept reads ever longer texts. The first must fit, none may take more
// than the limit, and in the end one must be refused.
func wantMemoryKept(t *testing.T, r repetition, read func(r io.Reader, memory int64) error) {
	t.Helper()
	memory, first := testkit.Scale[int64](4<<20, 8<<20), testkit.Scale(500, 2000)
	for parts := first; parts < int(memory); parts += parts / 2 {
		var err error
		text := strings.NewReader(r.text(parts))
		if used := allocated(func() { err = read(text, memory) }); used > memory {
			t.Errorf("%d parts of %q took %d bytes, want at most %d", parts, r, used, memory)
			return
		}
		if err != nil {
			if e := (*readers.Error)(nil); parts == first || !errors.As(err, &e) || e.Line == 0 || !strings.Contains(e.Cause, "does not fit in memory") {
				t.Errorf("%d parts of %q: %v", parts, r, err)
			}
			return
		}
	}
	t.Errorf("%q was never refused", r)
}

func TestModelsKeepToTheirMemory(t *testing.T) {
	const mps = "NAME\nROWS\n N o\n G a\n G b\n"
	for _, r := range []repetition{
		{"", "1 2 3 4 5 6 7 8 9\n", ""},
		{"", "§ ", ""},
		{"9 §\n", "1 2 3\n", ""},
		{"1 §\n", "7 1 1\n", ""},
		{"1 §\n", "7 ", "\n1 1"},
		{"§ 50\n", "7 3\n", ""},
		{"§ 1 0\n", "7 3\n", "9"},
		{"1 §\n", "7.5 3.5 ", "9.5"},
		{"a\nn §\nc 5\n", "§,10,4,1\n", ""},
		{"p hs 5 §\n", "1\n", ""},
		{"p hs § 0\n", "", ""},
		{"p ds § 0\n", "", ""},
		{"p ds § §\n", "1 §\n", ""},
		{"client,site\n", "c§,s§\n", ""},
		{"client,a,b\n", "c§,1,1\n", ""},
		{mps, " G r§\n", "COLUMNS\nENDATA"},
		{mps + "COLUMNS\n", " x§ a § b 0.5\n", "ENDATA"},
		{mps + "COLUMNS\n x a 1 $", " word", "\nENDATA"},
		{"min\n x\nst\n", " c§: x + 2 y§ >= 1\n", "end"},
		{"min\n x\nst\n", " x+2y§ >= 1\n", "end"},
		{mps + "COLUMNS\nBOUNDS\n", " UP b x§ 1\n", "ENDATA"},
		{gurobiHeader + "min\n x", " + x-§", "\nst\nend"},
		{"min\n x", " + x§", "\nst\nend"},
		{"min\n x\nst\nbinary\n", " x\n", "end"},
	} {
		wantMemoryKept(t, r, func(r io.Reader, memory int64) error {
			_, err := readers.Read(r, readers.Options{Memory: memory})
			return err
		})
	}
}

func TestSetsAndGraphsKeepToTheirMemory(t *testing.T) {
	for layout, texts := range map[readers.Layout][]repetition{
		readers.Sets:   {{"", "1\n", ""}, {"from,to\n", "§,1\n", ""}, {"", "label§ ", "\na"}, {"", "a ", "\na"}, {"a\n", "\"b\"\"§\" a b c d e f\n", ""}},
		readers.DIMACS: {{"p edge § 0\n", "", ""}, {"p edge § §\n", "e 1 §\n", ""}},
	} {
		for _, r := range texts {
			wantMemoryKept(t, r, func(r io.Reader, memory int64) error {
				_, err := readers.Read(r, readers.Options{Layout: layout, Memory: memory})
				return err
			})
		}
	}
}

func TestPointsKeepToTheirMemory(t *testing.T) {
	m := testkit.Parse(t, pointModel)
	for _, r := range []repetition{
		{"a 1\n", "x§ 1\n", ""},
		{"Optimal - objective value 3\n0 a 1 0\n", "§ x§ 1 0\n", ""},
		{`{"Vars": [{"VarName": "a", "X": 1}`, `,{"VarName": "x§", "X": 1}`, "]}"},
		{`<CPLEXSolution><variable name="a" value="1"/>`, "<variable name='x§' value='1'/>\n", "</CPLEXSolution>"},
	} {
		wantMemoryKept(t, r, func(r io.Reader, memory int64) error {
			_, err := readers.ReadPoint(r, m, readers.PointOptions{Memory: memory})
			return err
		})
	}
}

// endless yields its text again and again.
type endless string

func (e endless) Read(p []byte) (n int, _ error) {
	for n+len(e) <= len(p) || n == 0 {
		n += copy(p[n:], e)
	}
	return n, nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	m := testkit.Parse(t, pointModel)
	for _, text := range []endless{"1", "1\n", "1 ", "y\n", "{", "<"} {
		_, err := readers.Read(text, readers.Options{Memory: 16 << 20})
		wantInputError(t, err)
		_, err = readers.ReadPoint(text, m, readers.PointOptions{Memory: 16 << 20})
		testkit.WantError(t, err, "does not fit in memory")
	}
}
