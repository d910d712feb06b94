package plot

import (
	"bytes"
	"fmt"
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
  .halo { stroke: #0d1117 }
  .note, .gap, .lp { color: #a3adb8 }
  .grid { color: #2d343d }
  .bound { color: #62b0ff }
  .best { color: #ffa657 }
}`
)

// A position is a position in pixels from the top left corner.
type position struct{ x, y float64 }

// precision is that of the positions in the file, in pixels.
const precision = 0.1

// coordinates returns the points attribute of a polyline or a polygon.
func coordinates(line []position) string {
	pairs := make([]string, len(line))
	for k, v := range line {
		pairs[k] = fmt.Sprintf("%.1f,%.1f", v.x, v.y)
	}
	return strings.Join(pairs, " ")
}

// A canvas is the SVG text of a picture so far.
type canvas struct{ svg bytes.Buffer }

// begin starts a picture with its title and a note under that. A screen reader gives the
// description in place of the picture.
func (c *canvas) begin(height int, title, note, description string) {
	c.line(`<?xml version="1.0" encoding="UTF-8"?>`)
	c.line(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" `+
		`font-family="system-ui, Helvetica, Arial, sans-serif" font-size="%d">`, width, height, textSize)
	c.line("<title>%s</title>\n<desc>%s</desc>", escape(title), escape(description))
	c.line("<style>\n%s\n</style>", darkStyle)
	c.line(`<rect class="paper" color="%s" fill="currentColor" width="%d" height="%d" rx="8"/>`, paperColour, width, height)
	c.text("title", titleColour, position{padding, padding + 14}, fmt.Sprintf(` font-size="%d" font-weight="600"`, titleSize),
		shorten(title, titleSize, width-2*padding))
	c.text("note", noteColour, position{padding, padding + 35}, "", note)
}

// end returns the whole file.
func (c *canvas) end() []byte {
	c.line("</svg>")
	return c.svg.Bytes()
}

// toBaseline is how far the baseline of a text lies below its middle. Not every
// viewer can centre a text itselc.
const toBaseline = 4.5

// leftOfPlot returns where a plot can start, beside the numbers of its upright scale.
func leftOfPlot(up scale) float64 {
	widest := 0.0
	for _, v := range up.ticks() {
		widest = max(widest, textWidth(format(v, allDigits), textSize))
	}
	return padding + widest + tickSpace
}

// drawScales draws the two scales of a plot, and a caption under the one that runs across.
func (c *canvas) drawScales(across, up scale, caption string) {
	for _, v := range up.ticks() {
		y := up.at(v)
		c.stroke("grid", gridColour, "", position{across.from, y}, position{across.to, y})
		c.text("note value", noteColour, position{across.from - tickSpace, y + toBaseline}, ` text-anchor="end"`, format(v, allDigits))
	}
	c.stroke("note", noteColour, "", position{across.from, bottom}, position{across.to, bottom})
	for _, v := range across.ticks() {
		x := across.at(v)
		c.stroke("note", noteColour, "", position{x, bottom}, position{x, bottom + 5})
		c.text("note time", noteColour, position{x, bottom + 20}, ` text-anchor="middle"`, format(v, allDigits))
	}
	c.text("note", noteColour, position{(across.from + across.to) / 2, bottom + 40}, ` text-anchor="middle"`, caption)
}

func (c *canvas) dot(class, colour string, at position, radius float64) {
	c.line(`<circle class="%s" color="%s" fill="currentColor" cx="%.1f" cy="%.1f" r="%.2g"/>`, class, colour, at.x, at.y, radius)
}

func (c *canvas) stroke(class, colour, attributes string, line ...position) {
	c.line(`<polyline class="%s" color="%s" stroke="currentColor" fill="none"%s points="%s"/>`, class, colour, attributes, coordinates(line))
}

func (c *canvas) text(class, colour string, at position, attributes, text string) {
	c.line(`<text class="%s" color="%s" fill="currentColor" x="%.1f" y="%.1f"%s>%s</text>`, class, colour, at.x, at.y, attributes, escape(text))
}

// textOver is text that stays legible over lines, as it has an outline in the paper's colour.
func (c *canvas) textOver(class, colour string, at position, attributes, text string) {
	c.text(class+" halo", colour, at, attributes+` stroke="`+paperColour+`" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`, text)
}

// line adds a line to the file.
func (c *canvas) line(format string, args ...any) {
	fmt.Fprintf(&c.svg, format+"\n", args...)
}
