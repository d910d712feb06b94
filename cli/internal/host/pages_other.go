//go:build !linux

package host

// ExpectMemory does nothing: only Linux wants to be asked for huge pages.
func ExpectMemory(float64) {}
