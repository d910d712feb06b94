//go:build !linux && !darwin && !windows

package host

import (
	"math"
	"os"
)

// fileName returns "", as the system has no common way to name an open file.
func fileName(*os.File) string { return "" }

// freeMemory knows of no limit here, which leaves -max-nonzeros.
func freeMemory() Memory { return Memory{Bytes: math.Inf(1)} }
