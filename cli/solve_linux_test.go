package cli_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestSolveShowsItsProgressAndAnswersCtrlC(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	p := openPane(t, dir, "extform solve -time 10m -solution s.sol -proof p.vipr -plot p.svg -report r.json hard.hgr; echo status $?")
	const state = `best \d+, bound [\d.]+, gap [\d.]+%`
	p.await(t, `^extform: model +700 covering rows\nextform: \d+\.\d s, `+state+`$`)
	p.tmux(t, "send-keys", "C-c")
	screen := p.await(t, `status \d`)
	if !regexp.MustCompile(`(?s)^extform: model [^\n]*\n` + state + `: interrupted\n.*extform: interrupted\nstatus 1$`).MatchString(screen) {
		t.Errorf("want the answer in place of the live line, got\n%s", screen)
	}
	wantFiles(t, dir, "hard.hgr p.svg p.vipr r.json s.sol")
	a := answerIn(t, dir)
	a.wantOpenGap(t, "interrupted")
	testkit.Shell(t, dir, "extform verify hard.hgr p.vipr; head -1 s.sol").Want(t, 0, fmt.Sprintf(" and %v\n=obj= %[1]v\n", *a.Best))
}

// A run that is still there a second after the interrupt is killed, and has the status 137.
func TestSolveEndsWithinASecondOfAnInterrupt(t *testing.T) {
	testkit.Need(t, "timeout")
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	testkit.Shell(t, dir, "timeout --preserve-status -s INT -k 1 2 extform solve -solution s.sol -plot p.svg -report r.json hard.hgr").Want(t, 1, "%: interrupted\n")
	wantFiles(t, dir, "hard.hgr p.svg r.json s.sol")
	answerIn(t, dir).wantOpenGap(t, "interrupted")
}
