package console

import (
	"context"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// echoTime is how long further signals count as the same interrupt. timeout(1)
// signals its child and then its whole process group, and a closing terminal and its
// shell each send a hangup.
const echoTime = time.Second

// Interrupts decides what Ctrl-C, a request to terminate or a hangup does. It aborts
// the program, unless some work has asked for [Interrupts.Context].
type Interrupts struct {
	abort func()

	mu       sync.Mutex
	cancel   context.CancelFunc // of the work that the next interrupt ends, if any
	canceled time.Time          // when one last did
}

// WatchInterrupts handles signals for the rest of the program's life. abort should
// clean up and exit; it runs beside the other goroutines. A write to a closed pipe
// becomes an error like any other.
func WatchInterrupts(abort func()) *Interrupts {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) { // as under nohup
			signal.Notify(signals, sig)
		}
	}
	in := &Interrupts{abort: abort}
	go func() {
		for range signals {
			in.receive()
		}
	}()
	return in
}

// Context returns a context for work whose results so far are worth keeping. Until
// done is called, the first interrupt only cancels it. Another, at least a second
// later, aborts the program. There is one such context at a time.
func (in *Interrupts) Context() (ctx context.Context, done func()) {
	in.mu.Lock()
	defer in.mu.Unlock()
	ctx, cancel := context.WithCancel(context.Background())
	in.cancel = cancel
	return ctx, func() {
		in.mu.Lock()
		defer in.mu.Unlock()
		cancel()
		in.cancel = nil
	}
}

func (in *Interrupts) receive() {
	in.mu.Lock()
	defer in.mu.Unlock()
	switch {
	case in.cancel != nil:
		in.cancel()
		in.cancel, in.canceled = nil, time.Now()
	case time.Since(in.canceled) >= echoTime:
		in.abort()
	}
}
