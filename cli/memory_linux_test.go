package cli_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// Under ulimit -v the runtime alone takes about 1.3 GB, so either limit leaves some 200 MB.
var littleMemory = []string{"ulimit -v 1600000; ", "ulimit -d 400000; "}

func TestEndlessInputIsRefused(t *testing.T) {
	const export, point = " | extform -pi 1 -o out.mps -", " | extform knapsep -o out.mps -point - examples/example12.lp"
	for k, script := range []string{
		"yes '1 2 3 4 5 6 7 8 9'" + export,
		"yes 1 | tr '\\n' ' '" + export,
		"(printf 'NAME\\nROWS\\n N cost\\n G r\\nCOLUMNS\\n'; seq 99999999 | sed 's/.*/ x& r 1/')" + export,
		"(printf 'min\\n x\\nst\\n'; yes 'x + y >= 1') | gzip -1" + export,
		"yes 0" + point,
		"seq 99999999 | sed 's/.*/y& 1/'" + point,
	} {
		if k%3 == 1 && !testkit.Full() { // these fill the memory in the same readers as their neighbours
			continue
		}
		dir, r := shell(t, littleMemory[k%2]+script)
		r.Want(t, 1, "standard input:", "the input does not fit in memory")
		wantFiles(t, dir, "")
	}
}

func TestNoRoomForTheLP(t *testing.T) {
	for _, command := range []string{"tighten", "knapsep"} {
		dir, r := shell(t, ring(130_000)+littleMemory[1]+"extform "+command+" -o out.mps ring.hgr")
		r.Want(t, 1, "of memory, and ulimit leaves")
		wantFiles(t, dir, "ring.hgr")
	}
}

// Each of the 8 million rows is valid, and has no last use.
func TestNoRoomForACertificate(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ limit, write, question string }{
		{"ulimit -v 1500000; ", "tighten -o out.mps", "examples/cycle5.scp"},
		{littleMemory[1], "locate", "-within 6 examples/villages.csv"},
	} {
		_, r := shell(t, "extform "+c.write+" -proof p.vipr "+c.question+"; "+c.limit+
			`(sed '/^DER/,$d' p.vipr; echo DER 8000000; yes 'd G 0 1 0 1 { lin 1 0 1 } -1') | extform verify `+c.question+" -")
		r.Want(t, 1, "standard input:", "the certificate does not fit in memory")
	}
}

// ring returns a script that makes ring.hgr, with so many rows of two columns.
func ring(rows int) string {
	return fmt.Sprintf("(echo p hs %[1]d %[1]d; seq %[1]d | awk '{ print $1, $1 %% %[1]d + 1 }') > ring.hgr; ", rows)
}

// Between the models that are written and those that cannot be read lie some that are
// read, but leave no room for the work.
func TestEverySizeIsWrittenOrRefused(t *testing.T) {
	t.Parallel()
	var outcomes []string
	for rows := 100_000; rows <= 700_000; rows += 150_000 {
		_, r := shell(t, ring(rows)+littleMemory[1]+"extform -pi 1 -o out.mps ring.hgr")
		if r.Status > 1 || strings.Count(r.Stderr, "\n") != 1 {
			t.Fatalf("%d rows: got the status %d and\n%.500s", rows, r.Status, r.Stderr)
		}
		outcomes = append(outcomes, r.Stderr)
	}
	for _, want := range []string{"wrote 100,000 rows", "working on the model needs about", "does not fit in memory"} {
		if !strings.Contains(strings.Join(outcomes, ""), want) {
			t.Errorf("want %q among %q", want, outcomes)
		}
	}
}
