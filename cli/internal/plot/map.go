package plot

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/siting"
)

// A Map shows which sites are open, and whom they serve.
type Map struct {
	Title, Note string
	Table       *siting.Table // which has coordinates
	Chosen      []int         // the new sites
	SiteOf      []int         // for each client, or -1 if it is left out
	Radius      float64       // of the circle round each open site, or 0 for none
}

// The most things that a map draws one by one. More would hide each other.
const (
	fewClients = 2000 // with their weights and their ways
	fewSites   = 2000 // that stay closed, or have a circle
	fewNames   = 60
)

// A mapFigure is a map that is laid out, and the SVG text so far.
type mapFigure struct {
	Map
	canvas
	view
	open  []int // the new sites, and then the built ones
	taken []box // by marks and names
}

// WriteMap draws m. Its size is limited by the pixels, however many clients there are.
func WriteMap(w io.Writer, m Map) error {
	f := &mapFigure{Map: m, open: slices.Clone(m.Chosen)}
	for j, site := range m.Table.Sites {
		if site.Built {
			f.open = append(f.open, j)
		}
	}
	f.view = newView(m.Table, f.open, m.Radius)
	f.begin(int(f.lowerEdge)+keyHeight, m.Title, m.Note, m.Note)
	f.line(`<clipPath id="frame"><rect x="%d" y="%d" width="%d" height="%.0f"/></clipPath>`, padding, mapTop, width-2*padding, f.lowerEdge-mapTop)
	if len(m.Table.Clients) <= fewClients {
		f.drawCircles("bound", boundColour, ` fill="currentColor" fill-opacity="0.05" stroke-opacity="0.3"`)
		f.drawClients()
	} else {
		f.drawCrowd("bound", boundColour, false)
		f.drawCrowd("best", bestColour, true)
		f.drawCircles("title", titleColour, ` fill="none" stroke-opacity="0.5"`)
	}
	f.drawSites()
	f.drawNames()
	f.drawKey()
	_, err := w.Write(f.end())
	return err
}

func (f *mapFigure) drawCircles(class, colour, attributes string) {
	if f.Radius == 0 || len(f.open) > fewSites {
		return
	}
	f.line(`<g class="%s" color="%s" stroke="currentColor"%s clip-path="url(#frame)">`, class, colour, attributes)
	for _, j := range f.open {
		centre := f.Table.Sites[j].At
		if across, up, ok := f.halfAxes(centre, f.Radius); ok {
			f.line(`<ellipse cx="%.1f" cy="%.1f" rx="%.1f" ry="%.1f"/>`, f.at(centre).x, f.at(centre).y, across, up)
		}
	}
	f.line("</g>")
}

// drawClients joins each client to its site, and gives it a dot whose area grows with its weight.
func (f *mapFigure) drawClients() {
	clients, heaviest := f.Table.Clients, math.SmallestNonzeroFloat64
	for i, client := range clients {
		heaviest = max(heaviest, client.Weight)
		if j := f.SiteOf[i]; j >= 0 {
			f.stroke("bound", boundColour, ` stroke-opacity="0.45"`, f.at(client.At), f.at(f.Table.Sites[j].At))
		}
	}
	largest := min(max(60/math.Sqrt(float64(len(clients))), 2), 10)
	if f.Table.Summary.Weights == "" {
		largest = min(largest, 4)
	}
	for i, client := range clients {
		class, colour := "bound", boundColour
		if f.SiteOf[i] < 0 {
			class, colour = "best", bestColour
		}
		f.dot(class, colour, f.at(client.At), max(largest*math.Sqrt(client.Weight/heaviest), 1.5))
	}
}

// drawCrowd draws the clients that are served, or those left out, as one dot for each small cell that has any.
func (f *mapFigure) drawCrowd(class, colour string, leftOut bool) {
	const cell = 2 // pixels
	var path strings.Builder
	drawn := map[[2]int]bool{}
	for i, client := range f.Table.Clients {
		p := f.at(client.At)
		if at := [2]int{cell * int(p.x/cell+0.5), cell * int(p.y/cell+0.5)}; f.SiteOf[i] < 0 == leftOut && !drawn[at] {
			if drawn[at] = true; len(drawn)%100 == 0 {
				path.WriteByte('\n')
			}
			fmt.Fprintf(&path, "M%d %dh%d", at[0]-cell/2, at[1], cell)
		}
	}
	if path.Len() > 0 {
		f.line(`<path class="%s" color="%s" stroke="currentColor" stroke-width="%d" stroke-opacity="0.55" d="%s"/>`, class, colour, cell, path.String())
	}
}

// showsClosedSites reports whether there are closed sites to draw. Sites that are the clients need no second mark.
func (f *mapFigure) showsClosedSites() bool {
	t := f.Table
	areClients := slices.EqualFunc(t.Sites, t.Clients, func(s siting.Site, c siting.Client) bool { return s.At == c.At })
	return len(f.open) < len(t.Sites) && len(t.Sites) <= fewSites && !areClients
}

// The marks of sites.
type mark int

const (
	newSite mark = iota
	builtSite
	closedSite
)

func (f *mapFigure) drawSites() {
	size := min(max(60/math.Sqrt(float64(len(f.open)+1)), 2), 7)
	if f.showsClosedSites() {
		for j, site := range f.Table.Sites {
			if !site.Built && !slices.Contains(f.Chosen, j) {
				f.drawMark(closedSite, f.at(site.At), size)
			}
		}
	}
	for _, j := range f.open {
		site, kind := f.Table.Sites[j], newSite
		if site.Built {
			kind = builtSite
		}
		p := f.at(site.At)
		f.drawMark(kind, p, size)
		f.taken = append(f.taken, box{p.x - size, p.y - size, p.x + size, p.y + size})
	}
}

// drawMark draws a triangle for a new site, a square for a built one and a small cross for one that stays closed.
func (f *mapFigure) drawMark(kind mark, p position, size float64) {
	corners := []position{{p.x, p.y - 1.2*size}, {p.x + 1.1*size, p.y + 0.8*size}, {p.x - 1.1*size, p.y + 0.8*size}}
	switch half := 0.8 * size; kind {
	case closedSite:
		f.line(`<path class="note" color="%s" stroke="currentColor" d="M%.1f %.1fh7m-3.5 -3.5v7"/>`, noteColour, p.x-3.5, p.y)
		return
	case builtSite:
		corners = []position{{p.x - half, p.y - half}, {p.x + half, p.y - half}, {p.x + half, p.y + half}, {p.x - half, p.y + half}}
	}
	f.line(`<polygon class="title halo" color="%s" fill="currentColor" stroke="%s" points="%s"/>`, titleColour, paperColour, coordinates(corners))
}

// drawNames names the open sites, and then the clients that are left out, if they are few.
func (f *mapFigure) drawNames() {
	if len(f.open) > fewNames {
		return
	}
	for _, j := range f.open {
		f.drawName("title", titleColour, f.Table.Sites[j].At, f.Table.Sites[j].Label)
	}
	var leftOut []siting.Client
	for i, j := range f.SiteOf {
		if j < 0 {
			leftOut = append(leftOut, f.Table.Clients[i])
		}
	}
	if len(f.open)+len(leftOut) <= fewNames {
		for _, client := range leftOut {
			f.drawName("best", bestColour, client.At, client.Label)
		}
	}
}

// A box is a rectangle of pixels.
type box struct{ left, top, right, bottom float64 }

func (b box) meets(c box) bool {
	return b.left < c.right && c.left < b.right && b.top < c.bottom && c.top < b.bottom
}

// drawName puts a name on the first side of a place where there is room, or else leaves it out.
func (f *mapFigure) drawName(class, colour string, place siting.Point, name string) {
	const size, gap, room = 12, 12, 200
	name = shorten(printable(name), size, room)
	p, wide := f.at(place), textWidth(name, size)
	for _, side := range []struct {
		anchor     string
		x, y, left float64 // of the anchor, and how far the text reaches to its left
	}{{"start", gap, 0, 0}, {"end", -gap, 0, wide}, {"middle", 0, -1.5 * gap, wide / 2}, {"middle", 0, 1.5 * gap, wide / 2}} {
		x, y := p.x+side.x, p.y+side.y
		b := box{x - side.left, y - size/2, x - side.left + wide, y + size/2}
		if b.left >= 0 && b.right <= width && !slices.ContainsFunc(f.taken, b.meets) {
			f.taken = append(f.taken, b)
			f.textOver(class, colour, position{x, y + toBaseline}, fmt.Sprintf(` font-size="%d" font-weight="600" text-anchor="%s"`, size, side.anchor), name)
			return
		}
	}
}

// keyHeight is the room under the map for its key and its scale.
const keyHeight = 44

// drawKey explains the marks that the map has, and gives its scale.
func (f *mapFigure) drawKey() {
	p := position{padding + 7, f.lowerEdge + keyHeight/2}
	explain := func(text string) {
		f.text("note", noteColour, position{p.x + 13, p.y + toBaseline}, "", text)
		p.x += textWidth(text, textSize) + 24
	}
	for kind, entry := range []struct {
		shown bool
		text  string
	}{newSite: {len(f.Chosen) > 0, "new site"}, builtSite: {len(f.open) > len(f.Chosen), "built"}, closedSite: {f.showsClosedSites(), "not chosen"}} {
		if entry.shown {
			f.drawMark(mark(kind), p, 7)
			explain(entry.text)
		}
	}
	f.dot("bound", boundColour, p, 5)
	explain("served")
	if slices.Contains(f.SiteOf, -1) {
		f.dot("best", bestColour, p, 5)
		explain("left out")
	}
	length := roundStep(8 * 50 / f.pixels) // 50 to 125 pixels
	from, to := width-padding-length*f.pixels, float64(width-padding)
	f.stroke("note", noteColour, "", position{from, p.y - 4}, position{from, p.y + 2}, position{to, p.y + 2}, position{to, p.y - 4})
	f.text("note", noteColour, position{from - tickSpace, p.y + toBaseline}, ` text-anchor="end"`, format(length, allDigits)+f.unit())
}
