package readers_test

import (
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

const (
	twoAgents = "min 0; x1 costs 11; x2 costs 12; x3 costs 13; x4 costs 14; x5 costs 15; x6 costs 16; " +
		"r1: 4*x1 5*x2 6*x3 in -Inf..10; r2: 7*x4 9*x6 in -Inf..8; r3: x1 x4 in 1..1; r4: x2 x5 in 1..1; r5: x3 x6 in 1..1"
	oneProblem  = "2 3\n11 12 13\n14 15 16\n4 5 6\n7 0 9\n10 8\n"
	twoProblems = "2\n" + oneProblem + "1 1\n5\n6\n7\n"
)

func TestAssignmentsWithAnyLineBreaks(t *testing.T) {
	for _, rewrap := range []func(string) string{replace("", ""), replace(" ", "\n")} {
		wantModel(t, rewrap(oneProblem), twoAgents)
		wantModel(t, rewrap("1\n"+oneProblem), twoAgents, "meant to be maximised")
		wantModel(t, rewrap(twoProblems), twoAgents, "the first of 2 problems", "meant to be maximised")
	}
	res, err := readers.Read(strings.NewReader(replace("\n", " ")(twoProblems)), readers.Options{Problem: 2})
	testkit.Check(t, err)
	if got := show(res.Model); got != "min 0; x1 costs 5; r1: 6*x1 in -Inf..7; r2: x1 in 1..1" {
		t.Errorf("the second problem is %s", got)
	}
}

func TestAssignmentErrors(t *testing.T) {
	wantErrors(t, map[string]string{
		"2\n" + oneProblem:                     "f:7: the file ends before the number of agents (read as gap",
		strings.TrimSuffix(twoProblems, "7\n"): "f:10: the file ends before the end of the capacities of problem 2 (read as gap",
	})
}

func TestAnotherLayoutThatFitsComesBeforeGAP(t *testing.T) {
	const text = "1 2\n5 6\n2 1 2\n"
	wantModel(t, text, "min 0; x1 costs 5; x2 costs 6; r1: x1 x2 in 1..Inf", "gap fits too")
	if res, err := readers.Read(strings.NewReader(text), readers.Options{File: "a.gap"}); err != nil || res.Layout != readers.GAP {
		t.Errorf("with the suffix: got %v, %v", res, err)
	}
}
