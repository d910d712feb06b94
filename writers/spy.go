package writers

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/extform/extform/model"
)

const (
	spySide   = 800 // the most pixels either way
	spyShades = 16
)

// WriteSpy draws the pattern of the nonzeros of the valid model m as a PNG of at
// most 800 by 800 pixels. In a small matrix an entry is a square; in a large one
// a pixel stands for many entries, and is darker the more it has.
func WriteSpy(w io.Writer, m *model.Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	size := m.Size()
	rows, columns := max(size.Rows, 1), max(size.Columns, 1)
	height, width := min(rows, spySide), min(columns, spySide)
	counts := make([]int64, height*width)
	line := func(i int64) []int64 { return counts[i*height/rows*width:][:width] }
	for i := range m.Rows {
		index, _ := m.Matrix.Line(i)
		for _, j := range index {
			line(int64(i))[int64(j)*width/columns]++
		}
	}
	firstRow, firstColumn := int64(len(m.Rows)), int64(len(m.Columns))
	for _, b := range m.Blocks {
		for i := range b.Rows().Len() {
			cells := line(firstRow + int64(i))
			for _, e := range b.Row(i) {
				cells[(firstColumn+int64(e.Index()))*width/columns]++
			}
		}
		for _, l := range b.Links() {
			line(firstRow + int64(l.Row))[int64(l.Entry.Index())*width/columns]++
		}
		firstRow, firstColumn = firstRow+int64(b.Rows().Len()), firstColumn+int64(b.Columns().Len())
	}
	return png.Encode(w, shade(counts, int(width), int(height)))
}

// shade draws counts on a logarithmic scale, in which even 1 shows clearly.
func shade(counts []int64, width, height int) image.Image {
	palette := color.Palette{color.White}
	for k := range uint8(spyShades) {
		palette = append(palette, color.RGBA{135 - 9*k, 165 - 8*k, 215 - 6*k, 255})
	}
	zoom, most := min(spySide/max(width, height), 16), float64(slices.Max(counts))
	picture := image.NewPaletted(image.Rect(0, 0, width*zoom, height*zoom), palette)
	for y := range height * zoom {
		for x := range width * zoom {
			if n := counts[y/zoom*width+x/zoom]; n > 0 {
				picture.SetColorIndex(x, y, uint8(math.Ceil(spyShades*(math.Log1p(float64(n))/math.Log1p(most)))))
			}
		}
	}
	return picture
}
