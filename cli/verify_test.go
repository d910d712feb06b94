package cli_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

type proofKeys struct {
	File, Optimum, Cause string
	Lower, Upper         *float64
	Optimal              bool
	Bytes                int
}

func proofIn(t *testing.T, dir, name string) proofKeys {
	t.Helper()
	var r struct{ Proof proofKeys }
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, filepath.Join(dir, name))), &r))
	return r.Proof
}

func TestACertificateIsWrittenAndVerified(t *testing.T) {
	for name, magic := range map[string]string{"p.vipr": "% ", "p.vipr.gz": "\x1f\x8b", "p.ZST": "\x28\xb5\x2f\xfd"} {
		dir, r := shell(t, "extform tighten -report w.json -o tight.mps -proof "+name+" examples/cycle5.scp")
		r.Want(t, 0, "proof       the optimum is 3\n", "wrote the certificate to "+name)
		text := testkit.ReadFile(t, filepath.Join(dir, name))
		if !strings.HasPrefix(text, magic) || strings.Contains(r.Stderr, "warning") {
			t.Errorf("%s starts with %.8q, after\n%s", name, text, r.Stderr)
		}
		for _, operand := range []string{name, "- < " + name} {
			if r := testkit.Shell(t, dir, "extform verify -report v.json examples/cycle5.scp "+operand).Want(t, 0); r.Stdout != "the optimum is 3\n" {
				t.Errorf("verify %s prints %q", operand, r.Stdout)
			}
		}
		written, verified := proofIn(t, dir, "w.json"), proofIn(t, dir, "v.json")
		for _, p := range []proofKeys{written, verified} {
			if !p.Optimal || p.Optimum != "3" || *p.Lower != 3 || *p.Upper != 3 || written.Bytes != len(text) || written.File != name {
				t.Errorf("the report has %+v", p)
			}
		}
	}
}

func TestACertificateForATableNeedsTheSameFlags(t *testing.T) {
	dir, r := shell(t, "extform tighten -within 6 -choose 3 -proof p.vipr -o tight.lp examples/villages.csv")
	best := regexp.MustCompile(`best cover +(\d+), optimal`).FindStringSubmatch(r.Stderr)
	if best == nil {
		t.Fatal(r.Stderr)
	}
	testkit.Shell(t, dir, "extform verify -within 6 -choose 3 examples/villages.csv p.vipr").Want(t, 0, "the optimum is "+best[1]+"\n")
	testkit.Shell(t, dir, "extform verify -within 6 -choose 4 examples/villages.csv p.vipr").Want(t, 1, "p.vipr:", "is no row or bound of the model")
}

func TestVerifyNamesTheLineAndTheCause(t *testing.T) {
	dir, r := shell(t, `extform tighten -proof p.vipr -o tight.mps examples/cycle5.scp
		sed 's/^r2 G 1/r2 G 2/' p.vipr > changed.vipr; head -n 20 p.vipr > short.vipr; gzip < p.vipr | head -c -4 > short.gz; : > empty`)
	r.Want(t, 0)
	for operands, want := range map[string]string{
		"examples/cycle5.scp changed.vipr": "changed.vipr:21: row r2 is no row or bound of the model",
		"examples/cycle5.scp short.vipr":   "short.vipr:20: the certificate ends too early",
		"examples/cycle5.scp short.gz":     "cannot read on: unexpected EOF",
		"examples/cycle5.scp empty":        "empty:1: the certificate ends too early",
		"examples/cycle5.scp tight.mps":    `tight.mps:1: found "NAME", want VER`,
		"examples/cycle5.scp missing":      "cannot read missing",
		"examples/steiner9.stn p.vipr":     "p.vipr:3: the certificate has 5 columns, and the model has 9",
	} {
		if r := testkit.Shell(t, dir, "extform verify -report r.json "+operands).Want(t, 1, want); r.Stdout != "" {
			t.Errorf("verify %s prints %q", operands, r.Stdout)
		}
	}
	for command, want := range map[string]string{
		"verify p.vipr": "want a MODEL and a PROOF",
		"verify - -":    "cannot both come from standard input",
		"verify -report p.vipr examples/cycle5.scp p.vipr":                  "p.vipr",
		"tighten -o out.mps -proof p.vipr.xz examples/cycle5.scp":           "cannot write .xz files",
		"tighten -o out.mps -proof out.mps examples/cycle5.scp":             "out.mps",
		"tighten -o out.mps -proof examples/cycle5.scp examples/cycle5.scp": "cycle5.scp",
	} {
		testkit.Shell(t, dir, "extform "+command).Want(t, 2, want)
	}
	wantFiles(t, dir, "changed.vipr empty p.vipr short.gz short.vipr tight.mps")
}

func TestASmallerRangeComesWithItsCause(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "m.lp", "min\n a + b + c + x\nst\n third: 0.3333333 a + 0.3333333 b + 0.3333333 c >= 1\n 3 x >= 1\nbinary\n a b c\nend")
	const cause = "the solution is left out, as it needs a solver's tolerance for row third"
	testkit.Shell(t, dir, "extform tighten -report r.json -proof p.vipr -o tight.lp m.lp").Want(t, 0, cause, "the optimum is at least 3.3333")
	testkit.Shell(t, dir, "extform verify m.lp p.vipr").Want(t, 0, "the optimum is at least 3.3333")
	if p := proofIn(t, dir, "r.json"); p.Optimal || p.Upper != nil || p.Cause != cause {
		t.Errorf("the report has %+v", p)
	}
}

func TestVerifyWarnsThatUserCutsAreTakenOnTrust(t *testing.T) {
	_, r := shell(t, `printf 'min\n a + 2 b\nst\n a + b >= 1\nuser cuts\n b >= 1\nbinary\n a b\nend' > m.lp
		extform tighten -proof p.vipr -o tight.lp m.lp
		extform verify m.lp p.vipr`)
	r.Want(t, 0, "the optimum is 2", "1 user cut; a certificate takes such cuts as rows")
}

func TestARunThatIsCutShortCertifiesItsRange(t *testing.T) {
	testkit.Need(t, "timeout")
	t.Parallel()
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	const flags = " -proof p.vipr -o tight.mps hard.hgr"
	for command, status := range map[string]int{"extform tighten -time 1s": 0, "timeout --preserve-status 1 extform tighten -time 10m": 1} {
		testkit.Shell(t, dir, "rm -f p.vipr; "+command+flags).Want(t, status, "proof       the optimum is between")
		testkit.Shell(t, dir, "extform verify hard.hgr p.vipr").Want(t, 0, "the optimum is between")
	}
	testkit.Shell(t, dir, "rm p.vipr; extform tighten -time 1ns"+flags).Want(t, 0, "there is no bound")
	testkit.Shell(t, dir, "extform verify hard.hgr p.vipr").Want(t, 0, "the optimum is between 0 and")
}

// The cuts of a long budget row have no short proofs, so -proof has to reach the search.
func TestAnAnswerUnderABudgetIsVerified(t *testing.T) {
	dir, r, table := testkit.Workspace(t), rand.New(rand.NewPCG(1, 2)), "place,x,y,weight,cost\n"
	for k := range 300 {
		table += fmt.Sprintf("p%d,%d,%d,%d,%d\n", k, r.IntN(100), r.IntN(100), 1+r.IntN(1000), 100+r.IntN(101))
	}
	testkit.WriteFile(t, dir, "t.csv", table)
	testkit.Shell(t, dir, "extform locate -within 8 -spend 2500 -proof p t.csv && extform verify -report v.json -within 8 -spend 2500 t.csv p").Want(t, 0)
	if p := proofIn(t, dir, "v.json"); !p.Optimal {
		t.Errorf("the certificate proves only %v to %v", *p.Lower, *p.Upper)
	}
}

func TestVerifyTakesNoRoundedSumForTheModel(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "cancel.lp", "min\n x\nst\n c: 1000000000 x + 0.000000001 x - 1000000000 x >= 0.000000001\nbinary\n x\nend")
	testkit.WriteFile(t, dir, "false.vipr", "VER 1.0 VAR 1 x INT 1 0 OBJ min 1 0 1 CON 3 2 l G 0 OBJ u L 1 OBJ c G 1/1000000000 0 RTP infeas SOL 0 DER 1 d G 1 0 { lin 1 2 1 } -1")
	testkit.Shell(t, dir, "extform verify cancel.lp false.vipr").Want(t, 1, "row c is no row or bound of the model")

	// This model has no solution, but x = 1 satisfies it once it is rounded.
	testkit.WriteFile(t, dir, "m.lp", "min\n x\nst\n c: 1e9 x - 1e-9 >= 1e9\nbinary\n x\nend")
	for _, command := range []string{"solve", "tighten -o tight.lp"} {
		testkit.Shell(t, dir, "extform "+command+" -proof p.vipr m.lp").Want(t, 0, "warning: m.lp:4: a sum of numbers", "verify cannot check")
	}
	testkit.Shell(t, dir, "extform verify m.lp p.vipr").Want(t, 1, "m.lp:4: a sum of numbers", "extform -pi 1 -o rounded.lp")
	testkit.Shell(t, dir, "extform -pi 1 -o rounded.lp m.lp; extform verify rounded.lp p.vipr").Want(t, 0, "the optimum is 1\n")
}

func TestARangeOfDecimalsIsVerifiedThroughMPS(t *testing.T) {
	_, r := shell(t, `printf 'max\n x\nst\n c: 0.1 <= 0.1 x <= 0.3\ngeneral\n x\nend' > m.lp
		extform -pi 1 -o m.mps m.lp; extform tighten -proof p.vipr -o tight.lp m.lp; extform verify m.mps p.vipr`)
	r.Want(t, 0, "the optimum is 3\n")
}
