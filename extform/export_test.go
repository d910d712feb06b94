package extform

import "testing"

// LimitTermCuts lowers the number of cuts that a term gathers, for a test that runs alone.
func LimitTermCuts(t *testing.T, most int) {
	usual := mostTermCuts
	mostTermCuts = most
	t.Cleanup(func() { mostTermCuts = usual })
}
