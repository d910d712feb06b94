package cli_test

import (
	"regexp"
	"testing"

	"github.com/extform/extform/dev/testkit"
)

// To count this formulation exactly would take many seconds.
func TestDryRunEstimatesAsTheRefusalDoes(t *testing.T) {
	const command = "extform -pi 4 examples/steiner27.stn"
	dir := testkit.Workspace(t)
	refusal := testkit.Shell(t, dir, command).Want(t, 1).Stderr
	estimate := regexp.MustCompile(`has (about \S+) nonzeros`).FindStringSubmatch(refusal)
	if estimate == nil {
		t.Fatalf("the refusal has no estimate: %s", refusal)
	}
	testkit.Shell(t, dir, command+" -dry-run").Want(t, 0, "nonzeros  "+estimate[1])
}
