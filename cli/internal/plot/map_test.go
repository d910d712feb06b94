package plot_test

import (
	"bytes"
	"encoding/xml"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/extform/extform/cli/internal/plot"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/siting"
)

// drawMap draws places that are all clients and sites. The first is open, and serves every other one.
func drawMap(t *testing.T, geometry siting.Geometry, points ...siting.Point) (svg element, size int) {
	t.Helper()
	m := plot.Map{Table: &siting.Table{Geometry: geometry}, Chosen: []int{0}, Radius: 1}
	for i, p := range points {
		m.Table.Clients, m.Table.Sites = append(m.Table.Clients, siting.Client{At: p}), append(m.Table.Sites, siting.Site{At: p})
		m.SiteOf = append(m.SiteOf, -(i % 2))
	}
	var b bytes.Buffer
	testkit.Check(t, plot.WriteMap(&b, m))
	testkit.Check(t, xml.Unmarshal(b.Bytes(), &svg))
	if bytes.Contains(b.Bytes(), []byte("NaN")) || bytes.Contains(b.Bytes(), []byte("Inf")) {
		t.Errorf("the map of %v has a number that is not finite", points)
	}
	return svg, b.Len()
}

// The way to a client that lies as far east as north of its site has to rise to the right at 45°.
func TestMapKeepsDirectionsAndProportions(t *testing.T) {
	for name, c := range map[string]struct {
		geometry     siting.Geometry
		site, client siting.Point
	}{
		"in the plane":         {siting.Plane, siting.Point{X: 5e5, Y: -3}, siting.Point{X: 5e5 + 40, Y: 37}},
		"at 60° north":         {siting.Sphere, siting.Point{X: -1, Y: 59.5}, siting.Point{X: 1, Y: 60.5}},
		"across the date line": {siting.Sphere, siting.Point{X: 179.5, Y: -0.5}, siting.Point{X: -179.5, Y: 0.5}},
	} {
		svg, _ := drawMap(t, c.geometry, c.site, c.site, c.client)
		way := svg.find("polyline", "bound")[1].positions(t)
		if east, north := way[0].x-way[1].x, way[1].y-way[0].y; east < 100 || math.Abs(east-north) > 1 || way[0].x > svg.Width || way[1].y > svg.Height {
			t.Errorf("%s, the way is %v", name, way)
		}
	}
}

func TestMapOfFewPlacesAndOfMany(t *testing.T) {
	drawMap(t, siting.Plane, siting.Point{X: 3, Y: 4})
	drawMap(t, siting.Sphere, siting.Point{Y: 90}, siting.Point{X: 20, Y: 90})
	r, crowd := rand.New(rand.NewPCG(1, 0)), make([]siting.Point, 100_000)
	for k := range crowd {
		crowd[k] = siting.Point{X: r.NormFloat64(), Y: r.NormFloat64()}
	}
	if svg, size := drawMap(t, siting.Plane, crowd...); size > 1e6 || len(svg.Children) > 50 || len(svg.find("path", "best")) != 1 {
		t.Errorf("the map has %d bytes and %d elements", size, len(svg.Children))
	}
}

func TestCurveIsDrawnWhereTheTicksSay(t *testing.T) {
	c := plot.Curve{Steps: []plot.Step{{Sites: 2, Value: 40, Bound: 40}, {Sites: 3, Value: 70, Bound: 85}, {Sites: 4, Value: 90, Bound: 90}}}
	var b bytes.Buffer
	var svg element
	testkit.Check(t, plot.WriteCurve(&b, c))
	testkit.Check(t, xml.Unmarshal(b.Bytes(), &svg))
	var heights []float64
	for _, line := range svg.find("polyline", "grid") {
		heights = append(heights, line.positions(t)[0].y)
	}
	heightOf, line := ruler(t, svg.texts("value"), heights), svg.find("polyline", "bound")[0].positions(t)
	for k, step := range c.Steps {
		wantAt(t, "a value", line[k].y, heightOf(step.Value))
		wantAt(t, "a number of sites", line[k].x, svg.find("text", "time")[k].X)
	}
	bars := svg.find("polyline", "best")
	if len(bars) != 1 || !slices.Equal(svg.texts("time"), []string{"2", "3", "4"}) {
		t.Fatalf("there are %d bars, and the ticks %v", len(bars), svg.texts("time"))
	}
	wantAt(t, "the bound", bars[0].positions(t)[1].y, heightOf(85))
	testkit.WantError(t, plot.WriteCurve(&b, plot.Curve{}), "no finite values")
}
