package readers_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/klauspost/compress/zstd"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
)

// show writes a model out in full, on one line.
func show(m *model.Model) string {
	parts := []string{fmt.Sprint(map[bool]string{false: "min ", true: "max "}[m.Maximize], m.Constant)}
	for _, c := range m.Columns {
		domain := fmt.Sprintf(" in %v..%v", c.Lower, c.Upper)
		if c.Integer {
			domain = strings.TrimPrefix(domain+" int", " in 0..1 int")
		}
		parts = append(parts, fmt.Sprintf("%s costs %v%s", c.Name, c.Cost, domain))
	}
	for i, r := range m.Rows {
		row := r.Name + []string{":", " (cut):", " (lazy):"}[r.Kind]
		columns, values := m.Matrix.Line(i)
		for k, j := range columns {
			row += strings.Replace(fmt.Sprintf(" %v*%s", values[k], m.Columns[j].Name), " 1*", " ", 1)
		}
		parts = append(parts, fmt.Sprintf("%s in %v..%v", row, r.Lower, r.Upper))
	}
	return strings.ReplaceAll(strings.Join(parts, "; "), "+Inf", "Inf")
}

func read(text string) (*readers.Result, error) {
	return readers.Read(strings.NewReader(text), readers.Options{File: "f"})
}

const (
	weightedCover = "min 0; x1 costs 2; x2 costs 0; x3 costs -1.5; x4 costs 7; r1: x1 x2 in 1..Inf; r2: x1 x2 x3 in 1..Inf; r3: x3 in 1..Inf"
	unitCover     = "min 0; x1 costs 1; x2 costs 1; x3 costs 1; x4 costs 1; r1: x1 x2 x3 in 1..Inf; r2: x2 x3 x4 in 1..Inf"
	knapsack      = "max 0; x1 costs 10; x2 costs 7.5; r1: 4*x1 3*x2 in -Inf..5"
	smallMIP      = "max 0; x costs 1; y costs 2 in 0..4; c: x 3*y in -Inf..5"
)

var samples = []struct {
	layout     readers.Layout
	text, want string
}{
	{readers.SCP, "3 4\n2 0 -1.5 7\n2\n1 2\n3\n3 1 2\n1\n3\n", weightedCover},
	{readers.Rail, "3 4\n2 2 1 2\n0 2 2 1\n-1.5 2 2 3\n7 0\n", weightedCover},
	{readers.Coursera, "3 4\n2 0 1\n0 1 0\n-1.5 1 2\n7\n", weightedCover},
	{readers.Steiner, "4 2\n1 2 3\n2 3 4\n", unitCover},
	{readers.HGR, "c a comment\np hs 4 2\n1 2 3\nc another\n4 3 2\n", unitCover},
	{readers.FIMI, "3 5 9\n5\n3 9\n", "min 0; x1 costs 1; x2 costs 1; x3 costs 1; r3: x1 x3 in 1..Inf; r5: x1 x2 in 1..Inf; r9: x1 x3 in 1..Inf"},
	{readers.KP, "2 5\n10 4\n7.5 3\n", knapsack},
	{readers.Pisinger, "first\nn 2\nc 5\nz 10\ntime 0.00\n1,10,4,1\n2,7.5,3,0\n", knapsack},
	{readers.MKnap, "1\n2 1 10\n10 7.5\n4 3\n5\n", knapsack},
	{readers.GR, "c a comment\np ds 4 2\n1 2\nc another\n3 2\n", dominatedPath},
	{readers.DIMACS, "c a comment\np edge 2 1\ne 2 1\n", "min 0; x1 costs 1; x2 costs 1; r1: x1 x2 in 1..Inf"},
	{readers.GAP, "2 3\n11 12 13\n14 15 16\n4 5 6\n7 0 9\n10 8\n", twoAgents},
	{readers.Table, "client,a,b\np,1,0\nq,1,1\n", "min 0; a costs 1; b costs 1; p: a in 1..Inf; q: a b in 1..Inf"},
	{readers.LP, "Maximize\n obj: x + 2 y\nSubject To\n c: x + 3 y <= 5\nBounds\n y <= 4\nBinary\n x\nEnd\n", smallMIP},
	{readers.MPS, "NAME t\nOBJSENSE\n MAX\nROWS\n N obj\n L c\nCOLUMNS\n x obj 1 c 1\n y obj 2 c 3\nRHS\n rhs c 5\nBOUNDS\n BV b x\n UP b y 4\nENDATA\n", smallMIP},
}

func utf16Text(text string, order binary.AppendByteOrder) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text) // a buffer cannot fail
	_ = w.Close()
	return b.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil) // it has no options to refuse
	return string(w.EncodeAll([]byte(text), nil))
}

func replace(from, to string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, from, to) }
}

func TestEachLayoutHoweverItIsSaved(t *testing.T) {
	for name, save := range map[string]func(string) string{
		"clean":            func(s string) string { return s },
		"mark":             func(s string) string { return "\ufeff" + s },
		"UTF-16LE":         func(s string) string { return utf16Text("\ufeff"+s, binary.LittleEndian) },
		"UTF-16BE":         func(s string) string { return utf16Text("\ufeff"+s, binary.BigEndian) },
		"UTF-16, no mark":  func(s string) string { return utf16Text(s, binary.LittleEndian) },
		"CRLF":             replace("\n", "\r\n"),
		"CR":               replace("\n", "\r"),
		"tabs":             replace(" ", "\t"),
		"blank lines":      replace("\n", " \n\n"),
		"indented":         func(s string) string { return "  " + replace("\n", "\n  ")(s) },
		"no final newline": strings.TrimSpace,
		"Ctrl-Z":           func(s string) string { return s + "\x1a" },
		"lower case":       strings.ToLower,
		"comment":          func(s string) string { return "# from 2024\n" + s },
		"title":            func(s string) string { return "My instance, version 2\n" + s },
		"gzip":             gzipped,
		"gzip members":     func(s string) string { return gzipped(s[:5]) + gzipped(s[5:]) },
		"zstd":             zstded,
		"gzip of UTF-16":   func(s string) string { return gzipped(utf16Text("\ufeff"+s, binary.LittleEndian)) },
	} {
		for _, s := range samples {
			res, err := read(save(s.text))
			if err != nil {
				t.Errorf("%s, %s: %v", s.layout, name, err)
			} else if got := show(res.Model); got != s.want || res.Layout != s.layout {
				t.Errorf("%s, %s: read as %s\n%s\nwant\n%s", s.layout, name, res.Layout, got, s.want)
			}
		}
	}
}

func bzippedSteiner(t *testing.T) string {
	t.Helper()
	packed, err := hex.DecodeString("425a6839314159265359f324364a000007d800001040003c00200030c0069ea60e555a72a0e30bb9229c284879921b2500") // the stn sample
	testkit.Check(t, err)
	return string(packed)
}

func TestMoreFormsOfTheLayouts(t *testing.T) {
	for text, want := range map[string]string{
		"3 4 2 0 -1.5 7 2 1 2 3 3 1 2 1 3":                                   weightedCover,
		"3 4\n2 0 -1.5 7\n3 1 2 1\n3 3 1 2\n2 3 3 # twice\n":                 weightedCover,
		"3\u00a04\n2.0 +0 -15e-1 7\n2 1 2\n3 3 1 2\n1 3\n":                   weightedCover,
		"Maximum coverage\n4 2\n1 2 3\n2 3 4\n":                              unitCover,
		"4 2\n1 2 3 2\n2 3 4\n":                                              unitCover,
		"2\n5\n\n10 4\n7.5 3\n":                                              knapsack,
		"2 5\n10 4\n7.5 3\n1 0\n":                                            knapsack,
		"\"a\"\n\"n 2\",\"\"\nc 5\n\"1\",\"10\",\"4\",\"1\"\n2\t7.5\t3\t0\n": knapsack,
		"2 1 0\n10 7.5 4\n3 5\n":                                             knapsack,
		"a;;;\nn 2;;;\nc 5;;;\n1;10;4;1\n2;7.5;3;0\n-----;;;\n":              knapsack,
		"3 3\n1 1 1\n2\n1 2\n2\n2 3\n2\n3 1\n": "min 0; x1 costs 1; x2 costs 1; x3 costs 1; " +
			"r1: x1 x2 in 1..Inf; r2: x2 x3 in 1..Inf; r3: x1 x3 in 1..Inf",
	} {
		if res, err := read(text); err != nil || show(res.Model) != want {
			t.Errorf("%q: got %v, %v", text, res, err)
		}
	}
}

func wantErrors(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		_, err := read(text)
		if e := (*readers.Error)(nil); !errors.As(err, &e) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestErrorsNameFileLineAndCause(t *testing.T) {
	const scp = "3 4\n2 1 1 7\n"
	wantErrors(t, map[string]string{
		"":                                 "f: there is no model",
		"just words\n":                     "f: there is no model",
		"\x00\x00\x01\x02":                 "f: this is not a text file",
		"PK\x03\x04...":                    "f: cannot read: xz, zip and 7z are not read",
		gzipped(scp)[:20]:                  "f:2: the packed data ends early",
		scp + "2\n1 2\n3\n3 1":             "f:6: the file ends before a column of row 2 (read as scp",
		scp + "2 1 2\n2 1 5\n1 3\n":        "f:4: a column of row 2 is 5, want a whole number from 1 to 4",
		scp + "2 1 2\n2 1 2.5\n1 3\n":      "f:4: a column of row 2 is 2.5, want a whole number",
		scp + "2 1 2\n0\n1 3\n":            "f:4: row 2 is empty",
		scp + "2 1 2\n2 1 3\n1 3\n1 4\n":   "f:6: surplus data",
		"3 4\n2 NaN 1 7\n":                 `f:2: found "NaN", want a number`,
		"3 4\n2 1e999 1 7\n":               `f:2: found "1e999", want a finite number`,
		"3 4\n2 0x10 1 7\n":                `f:2: found "0x10", want a number`,
		"3 4\n2 1,5 1 7\n":                 `f:2: found "1,5": the comma could mark`,
		"3 3\n2 2 1 2\n1 2 1 4\n1 1 3\n":   "f:3: a row of column 2 is 4, want a whole number from 1 to 3 (read as rail",
		"3 3\n2 2 1 2\n1 2 1 2\n1 1 2\n":   "f:1: row 3 is empty",
		"3 3\n2 0 1 2\n1 0 2\n":            "f:3: the file ends before the line of column 3 (read as coursera",
		"9 3\n1 2 3\n4 5 6\n7 8 10\n":      "f:4: a column of row 3 is 10, want a whole number from 1 to 9 (read as stn",
		"9 12\n1 2 3\n4 5 6\n":             "f:3: the file ends before a column of row 3 (read as stn",
		"p hs 3 2\n1 2\n":                  "f:2: the file ends before a column of row 2",
		"p tw 3 1\n1 2\n":                  `f:1: found "p tw 3 1", want the header "p hs`,
		"3 50\n10 4\n7 3\n":                "f:3: the file ends before the profit of item 3 (read as kp",
		"28 2 141278\n1898 440 22507\n":    "f:2: the file ends before the end of the profits of problem 1 (read as mknap",
		"a\nn 2\nc 5\n1,10,4,1\n":          "f:4: the file ends before item 2 of problem 1",
		"a\nn 1\nc 5\n1,10,4,1\n2,7,3,0\n": `f:5: found "2,7,3,0", want a problem's name`,
		"a\nn 1\nc 5\n1,10,5,4,1\n":        `f:4: found "1,10,5,4,1", want item 1 as`,
	})
}

func TestAHeaderAllocatesNothing(t *testing.T) {
	for _, header := range []string{"1000000000000 3", "3 1000000000000", "2000000000 1", "1 2000000000", "2000000000 2000000000 0"} {
		for _, layout := range append(readers.Layouts()[2:7], readers.MKnap, readers.KP, readers.GR, readers.GAP, "") {
			text := header + "\n1 1 1\n1 1 1\n"
			switch layout {
			case readers.HGR:
				text = "p hs " + header + "\n1\n"
			case readers.GR:
				text = "p ds " + header + "\n1 1\n1 1\n"
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := readers.Read(strings.NewReader(text), readers.Options{Layout: layout})
			runtime.ReadMemStats(&after)
			if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 4<<20 {
				t.Errorf("%s as %q: got %v after allocating %d bytes", header, layout, err, used)
			}
		}
	}
}

func TestTwoLayoutsThatFit(t *testing.T) {
	const text = "2 2\n5 1 1\n1 1 2\n" // as scp and as rail: costs 5 and 1, rows {1} and {2}
	if res, err := read(text); err != nil || res.Model.Size().Nonzeros != 2 {
		t.Errorf("layouts that agree: got %v, %v", res, err)
	}
	const doubtful = "2 2\n5 1 1\n2 1 2\n"
	_, err := read(doubtful)
	testkit.WantError(t, err, "the layouts scp and rail both fit and give different models; choose with -from")
	for _, opt := range []readers.Options{{File: "a.rail.gz"}, {File: "a.scp", Layout: readers.Rail}} {
		if res, err := readers.Read(strings.NewReader(doubtful), opt); err != nil || res.Model.Columns[1].Cost != 2 {
			t.Errorf("%+v: got %v, %v", opt, res, err)
		}
	}
}

func TestNoPartOfAFileReadsAsAnotherLayout(t *testing.T) {
	for _, name := range []string{"weighted.scp", "cycle5.scp", "steiner9.stn", "depots.lp"} {
		text := strings.TrimSpace(testkit.ReadFile(t, testkit.Path("examples", name)))
		whole := strings.LastIndexAny(text, " \n") + 1 // a cut within the last number cannot show
		for _, wrapped := range []string{text, strings.ReplaceAll(text, "\n", " ")} {
			for n := len("30 14 1"); n < whole; n++ {
				if res, err := read(wrapped[:n]); err == nil && (wrapped == text || n > 12) {
					t.Errorf("%s: %q reads as %s", name, wrapped[:n], res.Layout)
				}
			}
		}
	}
}

func TestProblems(t *testing.T) {
	const text = "2\n1 1 0\n3\n4\n5\n2 1 0\n10 7.5\n4 3\n5\n"
	res, err := readers.Read(strings.NewReader(text), readers.Options{Problem: 2})
	if err != nil || show(res.Model) != knapsack || len(res.Notices) > 0 {
		t.Errorf("got %v, %v", res, err)
	}
	res, err = read(text)
	if err != nil || !strings.Contains(fmt.Sprint(res.Notices), "the first of 2 problems") {
		t.Errorf("got %v, %v", res, err)
	}
	_, err = readers.Read(strings.NewReader(text), readers.Options{Problem: 3})
	testkit.WantError(t, err, "there is no problem 3: the file has 2")
}

func TestAReadErrorIsNeverTakenForTheEnd(t *testing.T) {
	for _, s := range samples {
		broken := io.MultiReader(strings.NewReader(s.text), iotest.ErrReader(errors.New("cable cut")))
		_, err := readers.Read(broken, readers.Options{})
		testkit.WantError(t, err, "cable cut")
		packed := gzipped(s.text)
		_, err = read(packed[:len(packed)-8] + "12345678")
		testkit.WantError(t, err, "checksum")
	}
}
