package sheet

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// IsTSPLIB reports whether a file starts as a list of points from TSPLIB does.
func IsTSPLIB(head []byte) bool {
	const longestHeader = 4096
	return bytes.Contains(head[:min(len(head), longestHeader)], []byte("\n"+pointSection))
}

const pointSection = "NODE_COORD_SECTION"

// hasBlanksBetweenCoordinates reports whether lines are points without separators: they are
// under a header with x and y, or they are triples whose first numbers count the lines.
func hasBlanksBetweenCoordinates(lines [][]byte) bool {
	if len(lines) < 2 || separatorOf(lines) != 0 {
		return false
	}
	header := strings.Fields(string(lines[0]))
	if len(header) == 0 || slices.ContainsFunc(header, func(cell string) bool { return MatchesAny(cell, YWords, LatWords) }) {
		return len(header) > 1
	}
	first, _ := strconv.Atoi(header[0]) // any other text fails the comparison below
	for k, line := range lines {
		if fields := scan.Split(nil, line); len(fields) != 3 || string(fields[0]) != strconv.Itoa(first+k) {
			return false
		}
	}
	return true
}

// points are the [Rows] of a list whose cells have only blanks between them.
type points struct {
	src    *source.File
	format Format

	isTSPLIB       bool
	promised, read int // points; none are promised if the file does not count them
}

var pointHeadings = []string{"node", "x", "y"}

// openPoints starts on a list with this first line.
func openPoints(src *source.File, first []byte) *points {
	p := &points{src: src, format: Format{Separator: ' '}}
	if field, _ := scan.CutField(first); KindOf(string(field)) == Number {
		src.Notice(0, "there is no header, so each line is taken for the number, the x and the y of a place")
		p.format.Headings = pointHeadings
	}
	return p
}

func openTSPLIB(src *source.File) (*points, error) {
	promised, err := readTSPLIBHeader(src)
	return &points{src: src, format: Format{' ', '.', pointHeadings, true}, isTSPLIB: true, promised: promised}, err
}

func (p *points) Format() Format { return p.format }

func (p *points) Next() (Record, bool) {
	for p.src.Next() {
		r := Record{p.src.Line, strings.Fields(string(p.src.Text))}
		if len(r.Cells) == 0 || r.Cells[0][0] == '#' {
			continue
		}
		if p.isTSPLIB && r.Cells[0] == "EOF" {
			break
		}
		p.read++
		return r, true
	}
	if p.src.Err == nil && p.isTSPLIB && (p.read == 0 || p.promised > 0 && p.promised != p.read) {
		p.src.Err = p.src.Fault(fmt.Sprintf("the file has %d lines of points, and its DIMENSION is %d", p.read, p.promised))
	}
	return Record{}, false
}

// readTSPLIBHeader reads up to the points, and returns how many there should be, or 0.
func readTSPLIBHeader(src *source.File) (points int, err error) {
	for src.Next() {
		key, value, _ := strings.Cut(string(src.Text), ":")
		switch key, value = strings.TrimSpace(key), strings.TrimSpace(value); {
		case key == pointSection:
			return points, nil
		case key == "DIMENSION":
			points, _ = strconv.Atoi(value) // without a count there is none to check
		case key == "EDGE_WEIGHT_TYPE" && value != "EUC_2D" && value != "CEIL_2D":
			return 0, src.Fault("the distances are of the type " + scan.Quote(value) + ", want EUC_2D, which is straight lines in the plane")
		}
	}
	return points, src.Err
}
