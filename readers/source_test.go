package readers_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

func TestWhatMayFollowPackedData(t *testing.T) {
	const skippable = "\x50\x2a\x4d\x18\x04\x00\x00\x00size"
	text := "4 2\n1 2 3\n2 3 4\n"
	for _, packed := range []string{gzipped(text), zstded(text), skippable + zstded(text[:6]) + skippable + zstded(text[6:]), bzippedSteiner(t)} {
		for _, zeros := range []int{0, 4, 9, 10240} {
			wantModel(t, packed+strings.Repeat("\x00", zeros), unitCover)
		}
		_, err := read(packed + strings.Repeat("\x00", 20) + "something else")
		testkit.WantError(t, err, "cannot read")
	}
}

func TestANULIsPlaced(t *testing.T) {
	const start = "min\n x\nst\n"
	wantErrors(t, map[string]string{
		start + "end\n\x00":          "f:5: found a NUL byte",
		start + " x >\x00= 1\nend\n": "f:4: found a NUL byte",
		"4 2\n1 2 3\n2 3\x00 4\n":    "f:3: found a NUL byte",
		"\x7fELF\x02\x01\x01\x00":    "f: this is not a text file",
	})
	_, err := read(start + strings.Repeat("\n", 2<<20) + " x\x00y >= 1\nend")
	testkit.WantError(t, err, "f:2097156: found a NUL byte")
}

func TestLinesThatComeInPieces(t *testing.T) {
	for _, s := range testkit.Scale(samples[len(samples)-3:], samples) {
		long := "#" + strings.Repeat(" ", 1<<20) + "\n" // past the part that is read at once
		res, err := readers.Read(iotest.OneByteReader(strings.NewReader(long+s.text)), readers.Options{Layout: s.layout})
		if err != nil || show(res.Model) != s.want {
			t.Errorf("%s: got %v, %v", s.layout, res, err)
		}
	}
}

// A pipe yields 64 KiB at a time.
type pipe struct{ io.Reader }

func (p pipe) Read(b []byte) (int, error) { return p.Reader.Read(b[:min(len(b), 64<<10)]) }

// The two should be about as fast.
func BenchmarkLongLine(b *testing.B) {
	text := "4 2\n1 2 3\n2 3" + strings.Repeat(" ", 64<<20) + "4\n"
	for name, wrap := range map[string]func(io.Reader) io.Reader{
		"file": func(r io.Reader) io.Reader { return r },
		"pipe": func(r io.Reader) io.Reader { return pipe{r} },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := readers.Read(wrap(strings.NewReader(text)), readers.Options{})
				testkit.Check(b, err)
			}
		})
	}
}
