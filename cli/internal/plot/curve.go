package plot

import (
	"errors"
	"io"
	"math"
	"slices"
)

// A Curve shows what each number of sites achieves.
type Curve struct {
	Title, Note string
	Steps       []Step // by rising number of sites

	// Ceiling, unless it is 0, is a value that no number of sites passes. CeilingLabel names it.
	Ceiling      float64
	CeilingLabel string
}

// A Step is the value that so many sites achieve. The best value lies between that and Bound.
type Step struct {
	Sites        int
	Value, Bound float64
}

// WriteCurve draws c.
func WriteCurve(w io.Writer, c Curve) error {
	most := c.Ceiling
	for _, s := range c.Steps {
		most = max(most, s.Value, s.Bound)
	}
	if len(c.Steps) == 0 || !(most <= maxValue) {
		return errors.New("cannot draw the curve: it has no finite values")
	}
	up := valueScale(0, most)
	up.low, up.from, up.to = 0, bottom, top
	across := scale{low: float64(c.Steps[0].Sites) - 0.5, high: float64(c.Steps[len(c.Steps)-1].Sites) + 0.5, from: leftOfPlot(up), to: width - padding}
	across.step = math.Ceil(roundStep((across.high - across.low) / 2))

	var f canvas
	f.begin(height, c.Title, c.Note, c.Note)
	f.drawScales(across, up, "new sites")
	if c.Ceiling > 0 {
		y := up.at(c.Ceiling)
		f.stroke("lp", noteColour, ` stroke-dasharray="5 4"`, position{across.from, y}, position{across.to, y})
		f.textOver("note", noteColour, position{across.from + tickSpace, y - 6}, "", c.CeilingLabel)
	}
	var line []position
	for _, s := range c.Steps {
		at := position{across.at(float64(s.Sites)), up.at(s.Value)}
		line = append(line, at)
		if s.Bound != s.Value {
			y := up.at(s.Bound)
			f.stroke("best", bestColour, ` stroke-width="2"`, at, position{at.x, y}, position{at.x - 4, y}, position{at.x + 4, y})
		}
	}
	if slices.ContainsFunc(c.Steps, func(s Step) bool { return s.Bound != s.Value }) {
		f.text("best", bestColour, position{across.to, bottom + 40}, ` text-anchor="end"`, "a bar shows how far the best may lie")
	}
	f.stroke("bound", boundColour, ` stroke-width="2" stroke-linejoin="round"`, line...)
	for _, at := range line {
		f.dot("bound", boundColour, at, min(4, (across.to-across.from)/float64(3*len(line))))
	}
	_, err := w.Write(f.end())
	return err
}
