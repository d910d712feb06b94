package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestEachDoesEveryJobOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	for _, n := range []int{0, 1, 1000} {
		done, busy := make([]int, n), make([]atomic.Bool, Workers())
		err := Each(t.Context(), n, func(worker, i int) {
			if busy[worker].Swap(true) {
				t.Errorf("worker %d has two jobs", worker)
			}
			done[i]++
			runtime.Gosched()
			busy[worker].Store(false)
		})
		if err != nil || !slices.Equal(done, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d jobs were done %v times, with the error %v", n, done, err)
		}
	}
}

func TestEachStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var calls atomic.Int64
	err := Each(ctx, 1000, func(int, int) {
		cancel()
		calls.Add(1)
	})
	if !errors.Is(err, context.Canceled) || int(calls.Load()) > Workers() {
		t.Errorf("got %d calls and the error %v, want at most one for each worker and a cancellation", calls.Load(), err)
	}
}
