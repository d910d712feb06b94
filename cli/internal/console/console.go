// Package console is a running command's contact with its user: messages, a live
// status line, and interrupts.
package console

import (
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/term"
)

// A Console prints messages. Its methods may be called from any goroutine.
type Console struct {
	w       io.Writer
	prefix  string
	started time.Time
	width   func() int // of the terminal; nil if w is none

	mu       sync.Mutex
	quiet    bool
	warnings []string
	status   statusLine
}

// New returns a console that writes to f, and starts each line with the name of
// the program.
func New(f *os.File, program string) *Console {
	c := &Console{w: f, prefix: program + ": ", started: time.Now()}
	c.status.due = c.started.Add(statusDelay)
	if fd := int(f.Fd()); term.IsTerminal(fd) {
		c.width = func() int {
			if width, _, err := term.GetSize(fd); err == nil && width > 0 {
				return width
			}
			return defaultWidth
		}
	}
	return c
}

// SetQuiet turns the summary and the status line off or on.
func (c *Console) SetQuiet(quiet bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.quiet = quiet
}

// Print prints a message, even if the console is quiet.
func (c *Console) Print(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.print(message)
}

// Say prints a line of the summary, unless the console is quiet.
func (c *Console) Say(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.quiet {
		c.print(message)
	}
}

// Warn prints things that the user should know even if the console is quiet, and
// records them.
func (c *Console) Warn(messages ...string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, message := range messages {
		c.warnings = append(c.warnings, message)
		c.print("warning: " + message)
	}
}

// Warnings returns the warnings so far.
func (c *Console) Warnings() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.warnings)
}

// Elapsed returns the time since the console was made.
func (c *Console) Elapsed() time.Duration { return time.Since(c.started) }

func (c *Console) print(message string) {
	c.clearStatus()
	fmt.Fprintln(c.w, c.prefix+message)
}
