//go:build !linux

package cli

// expectMemory does nothing: only Linux wants to be asked for huge pages.
func expectMemory(float64) {}
