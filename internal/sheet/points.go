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
	if len(lines) < 2 || source.SeparatorOf(lines) != 0 {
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

// openPoints reads all of a list whose cells have only blanks between them.
func openPoints(src *source.File) (*Sheet, error) {
	s := &Sheet{File: src, Separator: ' ', Complete: true}
	isTSPLIB, promised := IsTSPLIB(src.Head()), 0
	if isTSPLIB {
		var err error
		if promised, err = readTSPLIBHeader(src); err != nil {
			return nil, err
		}
	}
	for src.Next() {
		r := source.Record{Line: src.Line, Cells: strings.Fields(string(src.Text))}
		if len(r.Cells) == 0 || r.Cells[0][0] == '#' {
			continue
		}
		if isTSPLIB && r.Cells[0] == "EOF" || !s.keep(r) {
			break
		}
	}
	switch {
	case src.Err != nil:
		return nil, src.Err
	case len(s.Sample) == 0 || promised > 0 && promised != len(s.Sample):
		return nil, src.Fault(fmt.Sprintf("the file has %d lines of points, and its DIMENSION is %d", len(s.Sample), promised))
	case !isTSPLIB && KindOf(s.Sample[0].Cells[0]) != Number:
		return s, s.takeHeader()
	case !isTSPLIB:
		src.Notice(s.Sample[0].Line, "there is no header, so each line is taken for the number, the x and the y of a place")
	}
	s.Header = source.Record{Line: s.Sample[0].Line, Cells: []string{"node", "x", "y"}}
	return s, nil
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
