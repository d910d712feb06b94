package cli_test

import (
	"regexp"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

func TestFormCutsShowsProgressAndTakesCtrlC(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	p := openPane(t, dir, longLevel+"; echo status $?")
	p.await(t, `^extform: [\d.]+ s, bound [\d.]+, [1-9]\d* cuts?, the level has at most [\d.]+$`)
	p.tmux(t, "send-keys", "C-c")
	screen := p.await(t, `status \d`)
	if !regexp.MustCompile(`(?s)^extform: warning: the search did not converge.*level 3 bound  at least.*found so far\nstatus 1$`).MatchString(screen) {
		t.Errorf("want the summary in place of the live line, got\n%s", screen)
	}
	wantUnfinishedLevel(t, dir)
}
