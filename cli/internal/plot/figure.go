package plot

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// The layout, in pixels.
const (
	width, height = 800, 440
	padding       = 20 // around everything
	top, bottom   = 84, height - 56
	tickSpace     = 8  // between the plot and the numbers of a scale
	leaderSpace   = 22 // between the plot and the labels
	titleSize     = 17
	textSize      = 13
)

// The light colours are attributes, so they hold in a viewer that knows no style
// sheets. The figure has a background of its own, so it is legible on a page of
// either colour. Blue and orange also differ for the colour-blind.
const (
	paperColour = "#ffffff"
	titleColour = "#1f2328"
	noteColour  = "#59636e"
	gridColour  = "#dde1e6"
	boundColour = "#0b62c4"
	bestColour  = "#b84a00"

	// Each element draws in currentColor, which one rule for its class sets.
	darkStyle = `@media (prefers-color-scheme: dark) {
  .paper { color: #0d1117 }
  .title { color: #f0f3f6 }
  .note, .gap, .lp { color: #a3adb8 }
  .grid { color: #2d343d }
  .bound { color: #62b0ff }
  .best { color: #ffa657 }
}`
)

// A figure is a chart that is laid out, and the SVG text so far.
type figure struct {
	Chart
	time, values scale
	labels       []label
	svg          bytes.Buffer
}

// newFigure gives the plot the width that the numbers and labels leave.
func newFigure(c Chart) *figure {
	f := &figure{Chart: c, time: timeScale(c.last().Seconds), values: valueScale(c.valueRange())}
	f.values.from, f.values.to = bottom, top
	f.labels = endLabels(c, f.values)
	spread(f.labels, f.values)
	var left, right float64
	for _, v := range f.values.ticks() {
		left = max(left, textWidth(format(v, allDigits), textSize))
	}
	for _, l := range f.labels {
		right = max(right, textWidth(l.text, textSize))
	}
	f.time.from, f.time.to = padding+left+tickSpace, width-padding-right-leaderSpace
	return f
}

func (f *figure) draw() []byte {
	title := cmp.Or(strings.TrimSpace(printable(f.Title)), "model")
	f.line(`<?xml version="1.0" encoding="UTF-8"?>`)
	f.line(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" `+
		`font-family="system-ui, Helvetica, Arial, sans-serif" font-size="%d">`, width, height, textSize)
	f.line("<title>%s</title>\n<desc>%s</desc>", escape(title), f.description())
	f.line("<style>\n%s\n</style>", darkStyle)
	f.line(`<rect class="paper" color="%s" fill="currentColor" width="%d" height="%d" rx="8"/>`, paperColour, width, height)
	f.text("title", titleColour, position{padding, padding + 14}, fmt.Sprintf(` font-size="%d" font-weight="600"`, titleSize),
		shorten(title, titleSize, width-2*padding))
	f.text("note", noteColour, position{padding, padding + 35}, "", f.verdict())
	f.drawScales()
	f.drawGap()
	f.stroke("lp", noteColour, ` stroke-dasharray="5 4"`,
		position{f.time.from, f.values.at(f.lpBound())}, position{f.time.to, f.values.at(f.lpBound())})
	f.drawSeries("bound", boundColour, 3, f.steps(f.Points, boundOf))
	f.drawCovers()
	f.drawLabels()
	f.line("</svg>")
	return f.svg.Bytes()
}

// description is what a screen reader gives in place of the picture.
func (f *figure) description() string {
	var values []string
	for _, l := range f.labels {
		values = append(values, l.text)
	}
	return fmt.Sprintf("%s After %s s: %s.", f.verdict(), format(f.last().Seconds, roughDigits), strings.Join(values, ", "))
}

func boundOf(p Point) float64 { return p.Bound }
func bestOf(p Point) float64  { return p.Best }

// toBaseline is how far the baseline of a text lies below its middle. Not every
// viewer can centre a text itself.
const toBaseline = 4.5

func (f *figure) drawScales() {
	for _, v := range f.values.ticks() {
		y := f.values.at(v)
		f.stroke("grid", gridColour, "", position{f.time.from, y}, position{f.time.to, y})
		f.text("note value", noteColour, position{f.time.from - tickSpace, y + toBaseline}, ` text-anchor="end"`, format(v, allDigits))
	}
	f.stroke("note", noteColour, "", position{f.time.from, bottom}, position{f.time.to, bottom})
	for _, v := range f.time.ticks() {
		x := f.time.at(v)
		f.stroke("note", noteColour, "", position{x, bottom}, position{x, bottom + 5})
		f.text("note time", noteColour, position{x, bottom + 20}, ` text-anchor="middle"`, format(v, allDigits))
	}
	f.text("note", noteColour, position{(f.time.from + f.time.to) / 2, bottom + 40}, ` text-anchor="middle"`, "seconds")
}

// drawGap shades where the optimum can still lie.
func (f *figure) drawGap() {
	covers := f.covered()
	if len(covers) == 0 {
		return
	}
	back := f.steps(covers, boundOf)
	slices.Reverse(back)
	f.line(`<polygon class="gap" color="%s" fill="currentColor" fill-opacity="0.14" points="%s"/>`,
		noteColour, coordinates(append(f.steps(covers, bestOf), back...)))
}

// drawCovers lets the line come in from the edge if the first covers are off the
// scale, and says there how far off. It is thinner than the bound, so that both
// show where they meet.
func (f *figure) drawCovers() {
	covers := f.covered()
	if len(covers) == 0 {
		return
	}
	shown := slices.IndexFunc(covers, func(p Point) bool { return f.values.holds(p.Best) }) // the last always is
	line := f.steps(covers[shown:], bestOf)
	if first := covers[0].Best; shown > 0 {
		line = slices.Insert(line, 0, position{line[0].x, f.values.at(first)})
		note := position{f.time.from, top - 6}
		if first < f.values.low {
			note = position{padding, bottom + 40}
		}
		f.text("best", bestColour, note, ` font-size="12"`, "first cover "+format(first, valueDigits)+", off the scale")
	}
	f.drawSeries("best", bestColour, 2, line)
}

// drawSeries ends the line in a dot, which its label points to.
func (f *figure) drawSeries(class, colour string, thickness int, line []position) {
	f.stroke(class, colour, fmt.Sprintf(` stroke-width="%d" stroke-linejoin="round"`, thickness), line...)
	end := line[len(line)-1]
	f.line(`<circle class="%s" color="%s" fill="currentColor" cx="%.1f" cy="%.1f" r="%d"/>`, class, colour, end.x, end.y, 2*thickness-1)
}

func (f *figure) drawLabels() {
	x := f.time.to + leaderSpace
	for _, l := range f.labels {
		f.stroke(l.class+" leader", l.colour, "", position{f.time.to + 7, f.values.at(l.value)}, position{x - 4, l.y})
		weight := ` font-weight="600"`
		if l.class == "note" {
			weight = ""
		}
		f.text(l.class+" label", l.colour, position{x, l.y + toBaseline}, weight, l.text)
	}
}

func (f *figure) stroke(class, colour, attributes string, line ...position) {
	f.line(`<polyline class="%s" color="%s" stroke="currentColor" fill="none"%s points="%s"/>`, class, colour, attributes, coordinates(line))
}

func (f *figure) text(class, colour string, at position, attributes, text string) {
	f.line(`<text class="%s" color="%s" fill="currentColor" x="%.1f" y="%.1f"%s>%s</text>`, class, colour, at.x, at.y, attributes, escape(text))
}

// line adds a line to the file.
func (f *figure) line(format string, args ...any) {
	fmt.Fprintf(&f.svg, format+"\n", args...)
}
