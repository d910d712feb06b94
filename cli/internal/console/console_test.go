package console

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/extform/extform/dev/testkit"
)

func TestMessagesInAFile(t *testing.T) {
	f, err := os.Create(filepath.Join(t.TempDir(), "log"))
	testkit.Check(t, err)
	defer f.Close()
	c := New(f, "p")
	c.Status("unseen")
	if c.Progress("unseen") != nil {
		t.Error("a file gets a progress bar")
	}
	c.Say("said")
	c.SetQuiet(true)
	c.Say("unsaid")
	c.Warn("one", "two")
	c.Print("failed")
	if got, want := testkit.ReadFile(t, f.Name()), "p: said\np: warning: one\np: warning: two\np: failed\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := c.Warnings(); !slices.Equal(got, []string{"one", "two"}) {
		t.Errorf("the warnings are %q", got)
	}
}

func TestStatusLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		c := New(os.Stderr, "p")
		c.w, c.width = &screen, func() int { return 12 }
		after := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			c.mu.Lock()
			defer c.mu.Unlock()
			if screen.String() != want {
				t.Errorf("got %q, want %q", screen.String(), want)
			}
			screen.Reset()
		}
		c.Status("stale")
		c.Status("π is far too long")
		after(statusDelay/2, "")
		after(statusDelay/2, "\rp: π is far")
		c.Status("short")
		after(statusEvery, "\rp: short   ")
		c.Status("overtaken")
		c.Say("done")
		after(time.Minute, "\r           \rp: done\n")
		c.started = time.Now()
		c.TimedStatus("x")
		after(2*statusEvery, "\rp: 0.0 s, x\rp: 0.1 s, x\rp: 0.2 s, x")
		c.ClearStatus()
		after(time.Minute, "\r           \r")
		c.SetQuiet(true)
		c.Status("unseen")
		after(time.Minute, "")
	})
}

func TestInterrupts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		aborts := 0
		in := &Interrupts{abort: func() { aborts++ }}
		receive := func(what string, want int) {
			t.Helper()
			in.receive()
			if aborts != want {
				t.Fatalf("after %s there were %d aborts, want %d", what, aborts, want)
			}
		}
		receive("an interrupt without a context", 1)
		_, done := in.Context()
		done()
		receive("an interrupt after the work", 2)

		ctx, done := in.Context()
		receive("the first interrupt of the work", 2)
		if ctx.Err() == nil {
			t.Error("the context goes on")
		}
		receive("its echo", 2)
		done()
		time.Sleep(echoTime / 2)
		receive("an echo while the results are written", 2)
		time.Sleep(echoTime / 2)
		receive("a second interrupt", 3)
	})
}
