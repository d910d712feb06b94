package console

import (
	"fmt"
	"strings"
	"time"
)

const (
	statusDelay  = 500 * time.Millisecond // shorter runs get no status line
	statusEvery  = 100 * time.Millisecond
	defaultWidth = 80 // of a terminal that does not tell
	barWidth     = 30
)

// A statusLine is the last line of a terminal, which is drawn over and over.
type statusLine struct {
	text  string
	timed bool        // the elapsed time goes before text
	shown int         // how many characters are on the screen
	due   time.Time   // when it may be drawn next
	timer *time.Timer // set while text waits for that
}

// Status shows one line of text on a terminal, in place of the last such line, until
// the next message. It may be called as often as is handy: the newest text is drawn
// ten times a second at most. Elsewhere, and if the console is quiet, it does nothing.
func (c *Console) Status(text string) { c.setStatus(text, false) }

// TimedStatus is [Console.Status] behind a clock, which runs on between the calls.
func (c *Console) TimedStatus(text string) { c.setStatus(text, true) }

func (c *Console) setStatus(text string, timed bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.showsStatus() {
		return
	}
	c.status.text, c.status.timed = text, timed
	if c.status.timer == nil && time.Until(c.status.due) <= 0 {
		c.drawStatus()
	} else {
		c.drawWhenDue()
	}
}

// drawWhenDue starts the timer, unless it is running.
func (c *Console) drawWhenDue() {
	if c.status.timer != nil {
		return
	}
	c.status.timer = time.AfterFunc(time.Until(c.status.due), func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.status.timer = nil
		if c.status.text != "" {
			c.drawStatus()
		}
	})
}

// Progress returns a function that shows a bar for this activity as the status, or
// nil if no one would see it.
func (c *Console) Progress(activity string) func(share float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.showsStatus() {
		return nil
	}
	return func(share float64) {
		c.Status(fmt.Sprintf("%-9s [%-*s] %3.0f%%", activity, barWidth, strings.Repeat("=", int(share*barWidth)), 100*share))
	}
}

// ClearStatus takes the status line away, before others write to the terminal.
func (c *Console) ClearStatus() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clearStatus()
}

func (c *Console) showsStatus() bool { return c.width != nil && !c.quiet }

// drawStatus uses only blanks and carriage returns, which every terminal knows.
func (c *Console) drawStatus() {
	clock := ""
	if c.status.timed {
		clock = fmt.Sprintf("%.1f s, ", c.Elapsed().Seconds())
	}
	line, room := []rune(c.prefix+clock+c.status.text), c.width()-1 // a full line would wrap
	line = line[:min(len(line), room)]
	fmt.Fprintf(c.w, "\r%-*s", min(c.status.shown, room), string(line))
	c.status.shown, c.status.due = len(line), time.Now().Add(statusEvery)
	if c.status.timed {
		c.drawWhenDue()
	}
}

func (c *Console) clearStatus() {
	if c.status.shown > 0 { // the whole line, as the terminal may have echoed ^C after the text
		fmt.Fprint(c.w, "\r", strings.Repeat(" ", c.width()-1), "\r")
	}
	c.status.text, c.status.shown = "", 0
}
