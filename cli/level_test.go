package cli_test

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

type level struct {
	Pi, Cuts     int
	LPBound      *float64 `json:"lp_bound"`
	Bound, Upper *float64
	Converged    bool
}

// levelIn returns the key level of the report r.json.
func levelIn(t *testing.T, dir string) level {
	t.Helper()
	var r struct{ Level level }
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, filepath.Join(dir, "r.json"))), &r))
	return r.Level
}

func TestFormCutsHasTheBoundOfTheExport(t *testing.T) {
	dir := testkit.Workspace(t)
	for _, input := range append([]string{"-within 6 examples/villages.csv"}, smallModels...) {
		testkit.Shell(t, dir, "extform -relax -o whole.lp "+input+"; extform -form cuts -relax -report r.json > cuts.lp "+input).Want(t, 0, "level 2 bound  ")
		got := levelIn(t, dir)
		if got.Pi != 2 || !got.Converged {
			t.Errorf("%s: got %+v", input, got)
		}
		testkit.Near(t, input+": the export's bound", testkit.Solve(t, "clp", filepath.Join(dir, "whole.lp")), *got.Bound, 2e-6)
		for _, solver := range testkit.Solvers(t, "clp") {
			testkit.Near(t, input+": the bound in "+solver, testkit.Solve(t, solver, filepath.Join(dir, "cuts.lp")), *got.Bound, 1e-7)
		}
	}
}

func TestFormCutsAndOtherFlags(t *testing.T) {
	dir := testkit.Workspace(t)
	for args, want := range map[string]string{
		"-form cuts -budget 1k":       "-budget needs the form compact or pitch",
		"-form cuts -point x.sol":     "-point needs -budget",
		"-form cuts -dec a.dec":       "-dec does not go with -form cuts",
		"-form cuts -max-nonzeros 1M": "-max-nonzeros does not go with -form cuts",
		"-time 5":                     "-time needs -form cuts",
		"-cuts-only":                  "-cuts-only needs -form cuts",
		"branch -form cuts":           "branch does not take -form cuts",
	} {
		testkit.Shell(t, dir, "extform "+args+" examples/steiner9.stn").Want(t, 2, want)
	}
	testkit.Shell(t, dir, "extform -form cuts -pi 1 -dry-run examples/steiner9.stn").Want(t, 0, "level 1 bound  3, with 0 cuts")
	testkit.Shell(t, dir, "extform -form cuts -compress gzip examples/cycle5.scp | gzip -d").Want(t, 0, "cut1_r")
	testkit.Shell(t, dir, `printf 'min\n x\nst\n x >= 2\nend' | extform -form cuts -`).Want(t, 0, "no covering rows, so it gets no cuts")
	testkit.Shell(t, dir, `printf 'max\n x\nst\n x >= 2\nend' | extform -form cuts -`).Want(t, 1, "unbounded")
}

func TestLargeExportPointsToFormCuts(t *testing.T) {
	dir := testkit.Workspace(t)
	const hint = "-form cuts gives the same bound in a small file"
	for args, wanted := range map[string]bool{
		"-o a.mps examples/steiner27.stn": true, "-dry-run examples/steiner27.stn": true, "-o a.mps examples/steiner9.stn": false,
		"-o a.mps -budget 140k examples/steiner27.stn": false,
	} {
		if r := testkit.Shell(t, dir, "extform "+args).Want(t, 0); strings.Contains(r.Stderr, hint) != wanted {
			t.Errorf("%s prints\n%s", args, r.Stderr)
		}
	}
}

const longLevel = "extform -pi 3 -form cuts -relax -o cuts.mps -report r.json hard.hgr"

// wantUnfinishedLevel checks the files of a longLevel that was cut short.
func wantUnfinishedLevel(t *testing.T, dir string) {
	t.Helper()
	got := levelIn(t, dir)
	if got.Converged || got.Bound == nil || got.Upper == nil || *got.Bound < *got.LPBound || *got.Upper <= *got.Bound {
		t.Fatalf("got %+v", got)
	}
	testkit.Near(t, "the bound of the file", testkit.Solve(t, "clp", filepath.Join(dir, "cuts.mps")), *got.Bound, 1e-7)
}

func TestFormCutsStopsOnTime(t *testing.T) {
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "hard.hgr", hardCover())
	testkit.Shell(t, dir, longLevel+" -time 1").Want(t, 0, "did not converge, as the time is up", "level 3 bound  at least ", ", and at most ")
	wantUnfinishedLevel(t, dir)

	testkit.Shell(t, dir, longLevel+" -time 1ns").Want(t, 0, "the time is up before the LP relaxation was solved", "wrote 700 rows")
	if got := levelIn(t, dir); got != (level{Pi: 3}) {
		t.Errorf("got %+v", got)
	}
}
