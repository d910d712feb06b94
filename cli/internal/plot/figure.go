package plot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A figure is a chart that is laid out, and the SVG text so far.
type figure struct {
	Chart
	canvas
	time, values scale
	labels       []label
}

// newFigure gives the plot the width that the numbers and labels leave.
func newFigure(c Chart) *figure {
	f := &figure{Chart: c, time: timeScale(c.last().Seconds), values: valueScale(c.valueRange())}
	f.values.from, f.values.to = bottom, top
	f.labels = endLabels(c, f.values)
	spread(f.labels, f.values)
	right := 0.0
	for _, l := range f.labels {
		right = max(right, textWidth(l.text, textSize))
	}
	f.time.from, f.time.to = leftOfPlot(f.values), width-padding-right-leaderSpace
	return f
}

func (f *figure) draw() []byte {
	f.begin(height, cmp.Or(strings.TrimSpace(printable(f.Title)), "model"), f.verdict(), f.description())
	f.drawScales(f.time, f.values, "seconds")
	f.drawGap()
	f.stroke("lp", noteColour, ` stroke-dasharray="5 4"`,
		position{f.time.from, f.values.at(f.lpBound())}, position{f.time.to, f.values.at(f.lpBound())})
	f.drawSeries("bound", boundColour, 3, f.steps(f.Points, boundOf))
	f.drawCovers()
	f.drawLabels()
	return f.end()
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
	f.dot(class, colour, line[len(line)-1], float64(2*thickness-1))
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
