package plot_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/extform/extform/cli/internal/plot"
	"github.com/extform/extform/dev/testkit"
)

// An element is any part of the SVG file.
type element struct {
	XMLName  xml.Name
	Class    string    `xml:"class,attr"`
	Color    string    `xml:"color,attr"`
	Points   string    `xml:"points,attr"`
	X        float64   `xml:"x,attr"`
	Y        float64   `xml:"y,attr"`
	Width    float64   `xml:"width,attr"`
	Height   float64   `xml:"height,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

func draw(t *testing.T, c plot.Chart) (svg element, size int) {
	t.Helper()
	var b bytes.Buffer
	testkit.Check(t, plot.Write(&b, c))
	testkit.Check(t, xml.Unmarshal(b.Bytes(), &svg))
	return svg, b.Len()
}

// find returns the children with this name whose class ends as given.
func (e element) find(name, class string) []element {
	return slices.DeleteFunc(slices.Clone(e.Children), func(c element) bool {
		return c.XMLName.Local != name || !strings.HasSuffix(c.Class, class)
	})
}

func (e element) texts(class string) (texts []string) {
	for _, c := range e.find("text", class) {
		texts = append(texts, c.Text)
	}
	return texts
}

type position struct{ x, y float64 }

func (e element) positions(t *testing.T) (line []position) {
	t.Helper()
	for pair := range strings.FieldsSeq(e.Points) {
		x, y, _ := strings.Cut(pair, ",")
		line = append(line, position{number(t, x), number(t, y)})
	}
	return line
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(text, 64)
	testkit.Check(t, err)
	return v
}

// ruler returns the position of a value as a reader finds it, from the ticks alone.
// It checks that they are round and evenly spaced.
func ruler(t *testing.T, ticks []string, positions []float64) func(float64) float64 {
	t.Helper()
	n := len(ticks) - 1
	if n < 2 || n > 8 {
		t.Fatalf("the ticks are %v, want 3 to 9", ticks)
	}
	low, high := number(t, ticks[0]), number(t, ticks[n])
	at := func(v float64) float64 { return positions[0] + (v-low)/(high-low)*(positions[n]-positions[0]) }
	if step := fmt.Sprintf("%.1e", (high-low)/float64(n)); !slices.Contains([]string{"1.0", "2.0", "5.0"}, step[:3]) {
		t.Errorf("the ticks %v have the step %s", ticks, step)
	}
	for k, tick := range ticks {
		wantAt(t, "the tick "+tick, positions[k], at(number(t, tick)))
	}
	return at
}

func wantAt(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 0.5) {
		t.Errorf("%s is at %v, want %v", what, got, want)
	}
}

// heightAt returns where a line of steps is, just to the right of x.
func heightAt(line []position, x float64) float64 {
	y := math.NaN()
	for _, v := range line {
		if v.x <= x {
			y = v.y
		}
	}
	return y
}

// run makes a chart from triples of seconds, bound and cover. NaN stands for no cover.
func run(triples ...float64) plot.Chart {
	c := plot.Chart{Title: "stations.mps"}
	for p := range slices.Chunk(triples, 3) {
		c.Points = append(c.Points, plot.Point{Seconds: p[0], Bound: p[1], Best: p[2], HasBest: !math.IsNaN(p[2])})
	}
	return c
}

// mapped returns c with each value v as factor·v + offset.
func mapped(c plot.Chart, factor, offset float64) plot.Chart {
	c.Points, c.Maximize = slices.Clone(c.Points), factor < 0
	for k := range c.Points {
		p := &c.Points[k]
		p.Bound, p.Best = factor*p.Bound+offset, factor*p.Best+offset
	}
	return c
}

func longRun(n int) plot.Chart {
	var triples []float64
	for k := range n {
		s := 60 * float64(k) / float64(n-1)
		triples = append(triples, s, 418-14/(1+s/3), 423+math.Floor(7/(1+s/4)))
	}
	return run(triples...)
}

var (
	none      = math.NaN()
	usual     = run(0.2, 403.8465, none, 0.5, 408, 430, 1.1, 411.2, 426, 2.5, 413.6, 424, 5, 414.9, 423, 9.7, 415.5, 423)
	poorStart = run(0.1, 100, 9000, 1, 104, 700, 2, 106, 112, 3, 107, 110)
	proved    = plot.Chart{Optimal: true, Points: run(0.01, 557.25, 570, 0.02, 558.4, 561, 0.05, 559.2, 560).Points}
)

// The labels are listed from the top down.
var cases = map[string]struct {
	chart           plot.Chart
	verdict, labels string
}{
	"usual":           {usual, "closed 60.8% of the gap", "best cover 423; gap 7.5 (1.8%); bound 415.5; LP bound 403.846"},
	"maximum":         {mapped(usual, -1, 0), "closed 60.8% of the gap", "LP bound -403.846; bound -415.5; gap 7.5 (1.8%); best cover -423"},
	"across zero":     {mapped(usual, 1, -423), "closed 60.8%", "best cover 0; gap 7.5; bound -7.5; LP bound -19.1536"},
	"large constant":  {mapped(usual, 1, -1e12), "closed 60.8%", "best cover -999999999577; gap 7.5 (7.5e-10%); bound -999999999584.5; LP bound -999999999596.16"},
	"huge":            {mapped(run(1, 1, 3, 2, 2, 3), 1e200, 0), "closed 50.0%", "best cover 3e+200; gap 1e+200 (33%); bound 2e+200; LP bound 1e+200"},
	"tiny":            {mapped(run(1, 1, 3, 2, 2, 3), 1e-9, 0), "closed 50.0%", "best cover 3e-09; gap 1e-09 (33%); bound 2e-09; LP bound 1e-09"},
	"whole digits":    {run(1, 1e6, 7654321), "still the LP bound", "best cover 7654321; gap 6654000 (87%); bound 1000000; LP bound 1000000"},
	"discarded":       {run(1, 9, 18, 2, 12, 18, 3, 9, 18), "cuts were discarded", "best cover 18; gap 9 (50%); bound 9; LP bound 9"},
	"rounded":         {run(1, 0, none, 2, 2.0/3, none), "raised the bound", "bound 0.666666; LP bound 0"},
	"one point":       {run(0.3, 9, 18), "still the LP bound", "best cover 18; gap 9 (50%); bound 9; LP bound 9"},
	"no time":         {run(0, 0, none), "still the LP bound", "bound 0; LP bound 0"},
	"no cover":        {run(0.1, 6323.456, none, 0.3, 6335, none, 0.8, 6341.44, none), "raised the bound by 17.98.", "bound 6341.44; LP bound 6323.45"},
	"no cover, max":   {mapped(run(1, 1, none, 2, 3, none), -1, 10), "lowered the bound by 2.", "LP bound 9; bound 7"},
	"flat":            {run(0.1, 429, 429, 2, 429.00000001, 429), "all but reached", "best cover 429; bound 429; LP bound 429"},
	"proved":          {proved, "is optimal", "best cover 560; bound 559.2; LP bound 557.25"},
	"any bounds":      {plot.Chart{AnyBounds: true, Points: run(1, 4, 9, 2, 6, 8).Points}, "lies between", "best cover 8; gap 2 (25%); bound 6; first bound 4"},
	"nearly closed":   {run(1, 0, 1e5, 2, 99999, 1e5), "closed 99.9%", "best cover 100000; gap 1 (0.001%); bound 99999; LP bound 0"},
	"poor start":      {poorStart, "closed 70.0%", "best cover 110; gap 3 (2.7%); bound 107; LP bound 100"},
	"poor start, max": {mapped(poorStart, -1, 0), "closed 70.0%", "LP bound -100; bound -107; gap 3 (2.7%); best cover -110"},
	"long":            {longRun(50000), "closed 70.2%", "best cover 423; gap 5.667 (1.3%); bound 417.333; LP bound 404"},
}

func TestEachKindOfRun(t *testing.T) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			svg, size := draw(t, c.chart)
			if got := strings.Join(svg.texts("label"), "; "); got != c.labels {
				t.Errorf("the labels are\n%s, want\n%s", got, c.labels)
			}
			if got := svg.texts("note")[0]; !strings.Contains(got, c.verdict) {
				t.Errorf("the verdict is %q, want one with %q", got, c.verdict)
			}
			if size > 40_000 {
				t.Errorf("the file has %d bytes", size)
			}
			checkGeometry(t, c.chart, svg)
		})
	}
}

func TestRandomRunsAreDrawnWhereTheTicksSay(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		var triples []float64
		seconds, bound, best, pace := 0.0, r.Float64(), 40+r.Float64(), math.Pow10(r.IntN(8)-4)
		for range 1 + r.IntN(10) {
			seconds, bound, best = seconds+pace*(0.5+r.Float64()), bound+r.Float64(), best-2*r.Float64()
			triples = append(triples, seconds, bound, best)
		}
		factor := math.Pow10(r.IntN(30)-6) * float64(1-2*r.IntN(2))
		c := mapped(run(triples...), factor, factor*r.NormFloat64()*math.Pow10(r.IntN(7)))
		svg, _ := draw(t, c)
		checkGeometry(t, c, svg)
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func checkGeometry(t *testing.T, c plot.Chart, svg element) {
	t.Helper()
	for _, e := range svg.Children {
		for _, v := range append(e.positions(t), position{e.X, e.Y}) {
			if !(0 <= v.x && v.x <= svg.Width && 0 <= v.y && v.y <= svg.Height) {
				t.Fatalf("%v of %s %q is outside the picture", v, e.XMLName.Local, e.Class)
			}
		}
	}
	var xs, ys []float64
	for _, e := range svg.find("text", "time") {
		xs = append(xs, e.X)
	}
	for _, e := range svg.find("polyline", "grid") {
		ys = append(ys, e.positions(t)[0].y)
	}
	x, y := ruler(t, svg.texts("time"), xs), ruler(t, svg.texts("value"), ys)
	if ys[0] < ys[1] {
		t.Error("the values rise downwards")
	}
	wantAt(t, "the LP bound", svg.find("polyline", "lp")[0].positions(t)[0].y, y(c.Points[0].Bound))
	bound, last := svg.find("polyline", "bound")[0].positions(t), c.Points[len(c.Points)-1]
	for k, p := range c.Points {
		if alone := k+1 == len(c.Points) || x(c.Points[k+1].Seconds)-x(p.Seconds) > 2; alone {
			wantAt(t, fmt.Sprint("the bound at ", p.Seconds), heightAt(bound, x(p.Seconds)+0.5), y(p.Bound))
		}
	}
	wantAt(t, "the last bound", bound[len(bound)-1].y, y(last.Bound))
	covers, gaps := svg.find("polyline", "best"), svg.find("polygon", "gap")
	if (len(covers) > 0) != last.HasBest || len(gaps) != len(covers) {
		t.Fatalf("there are %d lines of covers and %d gaps", len(covers), len(gaps))
	}
	if last.HasBest {
		best, gap := covers[0].positions(t), gaps[0].positions(t)
		wantAt(t, "the last cover", best[len(best)-1].y, y(last.Best))
		for _, end := range []position{best[len(best)-1], bound[len(bound)-1]} {
			if !slices.ContainsFunc(gap, func(v position) bool { return v.x == end.x && math.Abs(v.y-end.y) < 0.5 }) {
				t.Errorf("the gap does not reach %v", end)
			}
		}
	}
	labels := svg.find("text", "label")
	for k, l := range labels {
		const digitWidth, lineHeight = 7.5, 16
		if k > 0 && l.Y-labels[k-1].Y < lineHeight {
			t.Errorf("%q runs into %q", l.Text, labels[k-1].Text)
		}
		if l.X <= bound[len(bound)-1].x || l.X+digitWidth*float64(len(l.Text)) > svg.Width {
			t.Errorf("%q at %v is not between the plot and the edge", l.Text, l.X)
		}
	}
}

func TestAPoorFirstCoverDoesNotSqueezeTheRest(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		svg, _ := draw(t, mapped(poorStart, sign, 0))
		bound := svg.find("polyline", "bound")[0].positions(t)
		if rise := math.Abs(bound[0].y - bound[len(bound)-1].y); rise < svg.Height/4 {
			t.Errorf("the bound moves by only %v pixels", rise)
		}
		if got, want := svg.texts("best"), fmt.Sprintf("first cover %v, off the scale", sign*9000); !slices.Contains(got, want) {
			t.Errorf("the notes are %q, want %q", got, want)
		}
	}
}

func TestANameStaysText(t *testing.T) {
	plain, _ := draw(t, usual)
	for name, want := range map[string]string{
		`</text><script>a("&amp;")</script>]]>`: `</text><script>a("&amp;")</script>]]>`,
		"100%d größe 模型":                        "100%d größe 模型",
		"a\x00b\xffc\u202ed\uffff\ne":           "a�b�c�d� e",
		" \t":                                   "model",
		"a" + strings.Repeat("W", 1e5) + "z":    "a" + strings.Repeat("W", 18) + "…" + strings.Repeat("W", 18) + "z",
	} {
		svg, _ := draw(t, plot.Chart{Title: name, Points: usual.Points})
		if got := svg.texts("title")[0]; got != want || len(svg.Children) != len(plain.Children) {
			t.Errorf("the title is %q among %d elements, want %q among %d", got, len(svg.Children), want, len(plain.Children))
		}
	}
}

// luminance is that of WCAG, for a colour #rrggbb.
func luminance(t *testing.T, colour string) (sum float64) {
	t.Helper()
	rgb, err := strconv.ParseUint(strings.TrimPrefix(colour, "#"), 16, 24)
	testkit.Check(t, err)
	for k, weight := range []float64{0.0722, 0.7152, 0.2126} {
		sum += weight * math.Pow((float64(rgb>>(8*k)&255)/255+0.055)/1.055, 2.4)
	}
	return sum
}

func TestTextAndLinesStandOutInBothSchemes(t *testing.T) {
	svg, _ := draw(t, poorStart)
	style := svg.find("style", "")[0].Text
	dark := func(e element) string {
		class, _, _ := strings.Cut(e.Class, " ")
		rule := regexp.MustCompile(`(?s)prefers-color-scheme: dark.*\.` + class + `\b[^{]*\{ color: (#\w+)`).FindStringSubmatch(style)
		if rule == nil {
			t.Fatalf("the class %s has no dark colour", class)
		}
		return rule[1]
	}
	for _, colour := range []func(element) string{func(e element) string { return e.Color }, dark} {
		paper := luminance(t, colour(svg.find("rect", "paper")[0])) + 0.05
		for _, e := range append(svg.find("text", ""), svg.find("polyline", "")...) {
			ink := luminance(t, colour(e)) + 0.05
			if contrast := max(ink/paper, paper/ink); contrast < 4.5 && e.Class != "grid" {
				t.Errorf("%s %q has the contrast %.1f in %s", e.XMLName.Local, e.Class, contrast, colour(e))
			}
		}
	}
}

func TestErrors(t *testing.T) {
	for want, c := range map[string]plot.Chart{
		"there is no bound":         {},
		"point 1 is not finite":     run(0, math.NaN(), 1),
		"point 2 is not finite":     run(0, 1, 2, 1, 1, math.Inf(1)),
		"point 2 goes back in time": run(2, 1, 2, 1, 1, 2),
	} {
		var b bytes.Buffer
		testkit.WantError(t, plot.Write(&b, c), want)
		if b.Len() > 0 {
			t.Errorf("%s: wrote %d bytes", want, b.Len())
		}
	}
	r, w := io.Pipe()
	testkit.Check(t, r.Close())
	if err := plot.Write(w, usual); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v from a closed pipe", err)
	}
}
