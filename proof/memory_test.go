package proof_test

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/proof"
)

// derivations is the text of so many lines. It notes the most memory that is in use while it is read.
type derivations struct {
	line        func(index int) string
	next, count int
	rest        string
	peak        uint64
}

func (d *derivations) Read(p []byte) (int, error) {
	var text strings.Builder
	for text.WriteString(d.rest); text.Len() < len(p) && d.next < d.count; {
		d.next++
		text.WriteString(d.line(d.next) + "\n")
	}
	d.peak = max(d.peak, liveBytes())
	n := copy(p, text.String())
	if d.rest = text.String()[n:]; n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

func liveBytes() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestACheckKeepsToItsMemory(t *testing.T) {
	const memory, head = 2 << 20, "VER 1.0 VAR 2 a b INT 0 OBJ min 2 0 1 1 1 CON 1 0 r G 1 2 0 1 1 1 RTP range -inf inf SOL 0 DER %d\n"
	m, long := testkit.Parse(t, "min\n a + b\nst\n a + b >= 1\nbounds\n a free\n b free\nend"), strings.Repeat("7", 1000)
	for name, c := range map[string]struct {
		line func(index int) string
		fits bool
	}{
		"objectives":   {line: func(int) string { return "d G 1 OBJ { lin 1 0 1 } -1" }},
		"terms":        {line: func(int) string { return "d G 1 2 0 1 1 1 { lin 1 0 1 } -1" }},
		"long numbers": {line: func(int) string { return "d G " + long + " 1 0 " + long + " { asm } -1" }},
		"ever more assumptions": {line: func(i int) string {
			if i%2 == 1 {
				return "a G 0 0 { asm } -1"
			}
			return fmt.Sprintf("d G 1 OBJ { lin 2 %d 1 %d 1 } -1", i-2, i-1)
		}},
		"rows with a last use": {fits: true, line: func(i int) string { return fmt.Sprintf("d G 1 2 0 1 1 1 { lin 1 %d 1 } %d", i-1, i+1) }},
	} {
		lines, before := &derivations{line: c.line, count: 40_000}, liveBytes()
		_, err := proof.VerifyWithin(m, io.MultiReader(strings.NewReader(fmt.Sprintf(head, lines.count)), lines), memory)
		if c.fits {
			testkit.Check(t, err)
		} else {
			testkit.WantError(t, err, "the certificate does not fit in memory: checking it needs more than the 2 MB available")
		}
		const buffers = 300 << 10 // of the scanner and of this test
		if lines.peak > before+memory+buffers {
			t.Errorf("%s took %d bytes, want at most %d", name, lines.peak-before, memory)
		}
	}
}
