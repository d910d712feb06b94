package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/term"
)

// A session is one run of a command: its messages, its report and its files.
type session struct {
	quiet   bool
	started time.Time
	report  report
	outputs outputs

	// While windDown is set, the first interrupt calls it instead of ending the run.
	windDown atomic.Pointer[context.CancelFunc]

	stderr sync.Mutex
	drawn  time.Time // when the progress bar was; zero if it is not showing
}

func newSession() *session {
	return &session{started: time.Now(), report: report{Warnings: []string{}}}
}

// watchSignals makes an interrupt end the run without a trace in any file, and a
// closed pipe an error like any other. It returns a function that ends the watch.
func (s *session) watchSignals() (stop func()) {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	interrupts := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) { // as under nohup
			signal.Notify(interrupts, sig)
		}
	}
	go func() {
		for range interrupts {
			if cancel := s.windDown.Swap(nil); cancel != nil {
				(*cancel)()
				continue
			}
			s.outputs.abandonForGood()
			s.print("interrupted")
			os.Exit(exitFailed)
		}
	}()
	return func() { signal.Stop(interrupts); close(interrupts) }
}

// print writes a line to standard error.
func (s *session) print(message string) {
	s.stderr.Lock()
	defer s.stderr.Unlock()
	if !s.drawn.IsZero() {
		fmt.Fprint(os.Stderr, "\r", strings.Repeat(" ", barLine), "\r")
		s.drawn = time.Time{}
	}
	fmt.Fprintln(os.Stderr, "extform:", message)
}

// say prints a line of the summary.
func (s *session) say(message string) {
	if !s.quiet {
		s.print(message)
	}
}

// warn prints something that the user should know even under -quiet, and records
// it in the report.
func (s *session) warn(messages ...string) {
	for _, message := range messages {
		s.report.Warnings = append(s.report.Warnings, message)
		s.print("warning: " + message)
	}
}

// elapsed returns the time since the start, for a summary.
func (s *session) elapsed() string { return fmt.Sprintf("%.2f s", time.Since(s.started).Seconds()) }

const (
	barWidth = 30
	barLine  = 60
	barDelay = 500 * time.Millisecond // shorter runs get no bar
	barEvery = 100 * time.Millisecond
)

// progress returns a function that draws a bar for this activity, or nil if no one
// would see it.
func (s *session) progress(activity string) func(share float64) {
	if s.quiet || !isTerminal(os.Stderr) {
		return nil
	}
	return func(share float64) {
		s.stderr.Lock()
		defer s.stderr.Unlock()
		if time.Since(s.started) < barDelay || time.Since(s.drawn) < barEvery {
			return
		}
		s.drawn = time.Now()
		fmt.Fprintf(os.Stderr, "\rextform: %-9s [%-*s] %3.0f%%", activity, barWidth, strings.Repeat("=", int(share*barWidth)), 100*share)
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
