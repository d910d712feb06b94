// Package parallel runs work on all cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many jobs [Each] runs at a time.
func Workers() int {
	holdCores()
	return runtime.GOMAXPROCS(0)
}

// holdCores keeps the runtime from following a container's limit as that changes,
// which could give a worker for which no scratch memory was made.
var holdCores = sync.OnceFunc(func() { runtime.GOMAXPROCS(runtime.GOMAXPROCS(0)) })

// busy counts the workers of all calls of Each that are under way.
var busy atomic.Int64

// Free returns how many cores the caller can have now, its own included. That changes from moment to moment,
// so no result may depend on it.
func Free() int { return max(Workers()-max(int(busy.Load())-1, 0), 1) }

// Each calls do for every i from 0 to n-1, handed out in rising order, and waits
// for the calls to end. worker is below [Workers], and calls with the same worker
// never overlap, so it can index scratch memory.
//
// Once ctx ends, Each hands out no more and returns the error of ctx.
func Each(ctx context.Context, n int, do func(worker, i int)) error {
	var next atomic.Int64
	var wg sync.WaitGroup
	for worker := range min(Workers(), n) {
		wg.Go(func() {
			busy.Add(1)
			defer busy.Add(-1)
			for i := int(next.Add(1) - 1); i < n && ctx.Err() == nil; i = int(next.Add(1) - 1) {
				do(worker, i)
			}
		})
	}
	wg.Wait()
	return ctx.Err()
}
