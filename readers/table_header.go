package readers

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// A wording is a set of words for a column, in any case and with any punctuation.
type wording struct{ pattern *regexp.Regexp }

func newWording(pattern string) wording { return wording{regexp.MustCompile(`^(?:` + pattern + `)$`)} }

func (w wording) matches(cell string) bool {
	const longest = 40 // bytes; it spares long labels the search
	return len(cell) <= longest && w.pattern.MatchString(strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, cell))
}

const idSuffix = `s?(code)?(id|name|no)?`

var (
	clientHeading      = newWording(`(client|customer|demand(point|node)?)` + idSuffix)
	siteHeading        = newWording(`(site|facility|facilities|depot|station|candidate|warehouse)` + idSuffix)
	originHeading      = newWording(`(origin|from|source|input)` + idSuffix)
	destinationHeading = newWording(`(dest|destination|to|target)` + idSuffix)
	labelHeading       = newWording(`(id|geoid|name|label|index|place|point|node|town|village|district|zone|area|tract|block|zip|postcode|fromto)` + idSuffix)
	weightHeading      = newWording(`weights?|population|demand|people`)
	costHeading        = newWording(`(fixed)?costs?`)
	asideHeading       = newWording(`(grand)?total|sum|average|capacity|notes?|remarks?|comments?`)
	axisHeading        = newWording(`x|y`)
	coordinateHeading  = newWording(`lat|latitude|lon|lng|longitude|easting|northing`)
	distanceHeading    = newWording(`totalcost|(total|travel|network|road|drive|driving|walking)*` +
		`(dist|distances?|time|duration|length|minutes|seconds|km|miles|(kilo)?met(er|re)s)(in)?(m|km|mi|miles|min|minutes|s|sec|seconds|h)?`)
)

// headsLabels reports whether cell is a usual word above the clients.
func headsLabels(cell string) bool {
	return slices.ContainsFunc([]wording{clientHeading, originHeading, labelHeading, distanceHeading}, func(w wording) bool { return w.matches(cell) })
}

// startsTable reports whether head starts with a header and with lines of as many
// cells. Numbers between tabs may be another layout, and two columns may be anything,
// so their header has to start with an empty cell or a usual word.
func startsTable(head []byte) bool {
	lines := source.FirstLines(head)
	separator := []byte{source.SeparatorOf(lines)}
	if len(lines) < 2 || separator[0] == 0 {
		return false
	}
	marks := bytes.Count(lines[len(lines)/2], separator)
	even := slices.DeleteFunc(slices.Clone(lines), func(line []byte) bool {
		first, _ := scan.CutField(line)
		return bytes.Count(line, separator) != marks || len(first) == 0 || scan.IsComment(first) && !scan.Is(first, "c")
	})
	if marks == 0 || len(even) < 2 || 2*len(even) <= len(lines) || !bytes.Contains(lines[len(lines)-1], separator) {
		return false
	}
	corner := func(line []byte) []byte {
		cell, _, _ := bytes.Cut(line, separator)
		return bytes.TrimSpace(cell)
	}
	hasLabels := slices.ContainsFunc(even[1:], func(line []byte) bool { return len(corner(line)) > 0 && !scan.LooksNumeric(corner(line)) })
	first := corner(even[0])
	usual := len(first) == 0 || headsLabels(string(first)) || siteHeading.matches(string(first))
	return !scan.LooksNumeric(first) && len(corner(even[1])) > 0 && (usual || marks > 1 && (separator[0] != '\t' || hasLabels))
}

// headerAt returns the position of the header among the first records. Titles have one
// cell, or fewer than a header that follows before any data.
func headerAt(first []source.Record) (at int) {
	for at+1 < len(first) && first[at].Filled() == 1 && (first[at].Cells[0] != "" || first[at+1].Filled() > 2) {
		at++
	}
	const mostTitles = 5
	for k, last := at+1, min(at+mostTitles, len(first)-1); k <= last; k++ {
		r := first[k]
		isData := r.Cells[0] != "" && !headsLabels(r.Cells[0]) && slices.ContainsFunc(r.Cells[1:], isValue)
		if isData {
			break
		}
		if r.Extent() > first[at].Extent() || clientHeading.matches(r.Cell(0)) && siteHeading.matches(r.Cell(1)) && !headsLabels(first[at].Cells[0]) {
			at = k
		}
	}
	return at
}

func isValue(cell string) bool { return cell != "" && kindOf(cell) != cellText }

// A tableHeader says what the columns of a table hold. A column that is not there is -1.
type tableHeader struct {
	source.Record
	client, weight int
	sites          []int // the columns of a matrix that stand for sites; nil for pairs
	site, cost     int   // in a list of pairs
	distance       int   // in a list of pairs; it may hold 0 and 1 instead
	unnamed        []int // the columns without a heading, which have to be empty
}

// readHeader passes over the titles and reads the header. It tells the shape of the
// table from that and from the lines that follow.
func readHeader(in *source.RecordReader, hasReach bool) (*tableHeader, error) {
	src := in.Src
	in.LookAhead()
	if !slices.ContainsFunc(in.Ahead, func(r source.Record) bool { return len(r.Cells) > 1 }) {
		return nil, src.FaultAt(0, "there is no table: no line has cells between commas, semicolons or tabs; -from names another layout")
	}
	at := headerAt(in.Ahead)
	if at+1 >= len(in.Ahead) {
		return nil, src.FaultAt(src.Line, "the file ends before the first client: a table has a header, and then a line for each client or pair")
	}
	for _, title := range in.Ahead[:at] {
		if text := strings.Join(title.Cells[:title.Extent()], string(in.Separator)); !strings.HasPrefix(text, "sep=") { // Excel's hint
			src.Notice(title.Line, source.TitleNotice([]byte(text)))
		}
	}
	h := &tableHeader{Record: in.Ahead[at], weight: -1, site: -1, cost: -1, distance: -1}
	body := in.Ahead[at+1:]
	in.Ahead = body
	for h.Cell(h.client) == "" && !slices.ContainsFunc(body, func(r source.Record) bool { return r.Cell(h.client) != "" }) {
		h.client++
	}
	if kindOf(h.Cell(h.client)) == cellNumber {
		return nil, src.FaultAt(h.Line, "the table has no header: it starts with the number "+scan.Quote(h.Cell(h.client))+
			"; put a line of sites above it and a client before each line, or name another layout with -from")
	}
	if h.lacksCorner(body) {
		src.Notice(h.Line, "the header has one cell fewer than the other lines, so all its cells are taken for sites")
		h.Cells = slices.Insert(h.Cells, 0, "")
	}
	named := h.namedColumns(src)
	if err := h.checkCoordinates(src, named, hasReach); err != nil {
		return nil, err
	}
	if h.listsPairs(named, body) {
		return h, h.assignPairs(src, named, hasReach)
	}
	return h, h.assignMatrix(src, named)
}

// namedColumns returns the columns after the first that have a heading and belong to
// the model. It notes those without a heading.
func (h *tableHeader) namedColumns(src *source.File) (named []int) {
	for k, cell := range h.Cells {
		switch {
		case k == h.client:
		case cell == "":
			h.unnamed = append(h.unnamed, k)
		case asideHeading.matches(cell):
			src.Notice(h.Line, "left out the column "+scan.Quote(cell))
		default:
			named = append(named, k)
		}
	}
	return named
}

// checkCoordinates refuses a list of places, whose coordinates would pass for distances.
// X and Y may be sites too, which an empty first cell or the word client suggests.
func (h *tableHeader) checkCoordinates(src *source.File, named []int, hasReach bool) error {
	columns, corner := h.find(coordinateHeading, named), h.Cell(h.client)
	if axes := h.find(axisHeading, named); len(axes) > 1 && hasReach && corner != "" {
		if clientHeading.matches(corner) {
			src.Notice(h.Line, "took the columns x and y for distances to two sites, not for coordinates")
		} else {
			columns = axes
		}
	}
	if len(columns) < 2 {
		return nil
	}
	return src.FaultAt(h.Line, "the column "+scan.Quote(h.Cells[columns[0]])+" holds coordinates; a table has to give distances, or which site serves which client")
}

// lacksCorner reports whether the header starts with the first site, as R writes it.
// Fewer than three sites could be a header over lines with a decimal comma.
func (h *tableHeader) lacksCorner(body []source.Record) bool {
	width := h.Extent() + 1
	return width > 3 && h.Cells[0] != "" && !headsLabels(h.Cells[0]) &&
		slices.ContainsFunc(body, func(r source.Record) bool { return r.Extent() == width }) &&
		!slices.ContainsFunc(body, func(r source.Record) bool { return len(r.Cells) != width })
}

// find returns those of the columns that have this heading.
func (h *tableHeader) find(want wording, columns []int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(k int) bool { return !want.matches(h.Cells[k]) })
}

// take removes the first column with this heading from columns, and returns it or -1.
func (h *tableHeader) take(want wording, columns *[]int) int {
	at := slices.IndexFunc(*columns, func(k int) bool { return want.matches(h.Cells[k]) })
	if at < 0 {
		return -1
	}
	k := (*columns)[at]
	*columns = slices.Delete(*columns, at, at+1)
	return k
}

// listsPairs tells a list of pairs from a matrix: by its headings, else by labels in
// its second column, else by clients that come again and again.
func (h *tableHeader) listsPairs(named []int, body []source.Record) bool {
	if len(named) > 1 && len(h.find(distanceHeading, named[1:])) > 0 ||
		len(h.find(clientHeading, named[:min(len(named), 1)])) > 0 && len(h.find(siteHeading, append([]int{h.client}, named...))) > 0 {
		return true
	}
	plain := slices.Clone(named)
	h.take(weightHeading, &plain)
	h.take(costHeading, &plain)
	if h.Cell(h.client) == "" || len(plain) == 0 {
		return false
	}
	texts, clients := 0, map[string]bool{}
	for _, r := range body {
		if kindOf(r.Cell(plain[0])) == cellText {
			texts++
		}
		clients[r.Cell(h.client)] = true
	}
	second, repeats := h.Cells[plain[0]], len(body)-len(clients)
	headsSites := siteHeading.matches(second) || destinationHeading.matches(second)
	switch {
	case 2*texts > len(body):
		return true
	case len(plain) == 1:
		return headsSites || repeats > 0
	case headsSites: // a site may be called Depot
		return repeats > 0
	}
	return len(plain) == 2 && repeats >= max(2, len(body)/3)
}

func (h *tableHeader) assignMatrix(src *source.File, named []int) error {
	h.weight = h.take(weightHeading, &named)
	h.sites = named
	if k := h.take(weightHeading, &named); k >= 0 {
		return src.FaultAt(h.Line, "the columns "+scan.Quote(h.Cells[h.weight])+" and "+scan.Quote(h.Cells[k])+" could both be the weights; keep one")
	}
	if k := h.take(costHeading, &named); k >= 0 {
		return src.FaultAt(h.Line, "found a column "+scan.Quote(h.Cells[k])+", want a line of that name: "+matrixShape)
	}
	if len(named) == 0 {
		return src.FaultAt(h.Line, "the header names no site")
	}
	if corner := h.Cell(h.client); siteHeading.matches(corner) {
		src.Notice(h.Line, "the first column is headed "+scan.Quote(corner)+", but is taken for the clients: "+matrixShape)
	}
	return nil
}

const matrixShape = "a matrix has a column for each site, and a line for each client"

// assignPairs finds the columns of a list by their headings, else by their order.
func (h *tableHeader) assignPairs(src *source.File, rest []int, hasReach bool) error {
	if h.Cell(h.client) != "" { // else it numbers the lines, as pandas does
		rest = slices.Insert(rest, 0, h.client)
	}
	h.client, h.site = h.take(clientHeading, &rest), h.take(siteHeading, &rest)
	if h.client < 0 && h.site < 0 {
		h.client, h.site = h.take(originHeading, &rest), h.take(destinationHeading, &rest)
	}
	bothNamed, noneNamed := h.client >= 0 && h.site >= 0, h.client < 0 && h.site < 0
	for _, column := range []*int{&h.client, &h.site} {
		if *column < 0 && len(rest) > 0 {
			*column, rest = rest[0], rest[1:]
		}
	}
	if distances := h.find(distanceHeading, rest); len(distances) > 1 {
		return src.FaultAt(h.Line, "the columns "+scan.Quote(h.Cells[distances[0]])+" and "+scan.Quote(h.Cells[distances[1]])+" could both be the distance; keep one")
	}
	h.distance, h.weight, h.cost = h.take(distanceHeading, &rest), h.take(weightHeading, &rest), h.take(costHeading, &rest)
	switch {
	case h.distance < 0 && len(rest) == 1:
		h.distance = rest[0]
	case len(rest) > 0 && bothNamed && h.distance >= 0:
		src.Notice(h.Line, "left out the column "+scan.Quote(h.Cells[rest[0]])+andMore(len(rest)-1))
	case len(rest) > 0:
		return src.FaultAt(h.Line, "the second column has labels, so the lines are pairs, but there are more columns than a client, a site and a distance; "+
			"remove the others, or head those three client, site and distance")
	case h.distance < 0 && hasReach && (h.weight < 0) != (h.cost < 0): // network tools have these words for a distance
		h.distance, h.weight, h.cost = max(h.weight, h.cost), -1, -1
		src.Notice(h.Line, "took the column "+scan.Quote(h.Cells[h.distance])+" for the distance")
	}
	switch {
	case kindOf(h.Cell(h.distance)) == cellNumber:
		return src.FaultAt(h.Line, "the table has no header: its first line is a pair; put the line client,site,distance above it")
	case h.distance < 0 && hasReach:
		return src.FaultAt(h.Line, "the pairs have no distance for -within to apply to")
	case h.distance < 0 && noneNamed:
		src.Notice(h.Line, "took "+scan.Quote(h.Cell(h.client))+" and "+scan.Quote(h.Cell(h.site))+" for the headings of a client and a site, not for the first pair")
	}
	return nil
}

// andMore ends a list that leaves so many items out.
func andMore(n int) string {
	if n <= 0 {
		return ""
	}
	return " and " + strconv.Itoa(n) + " more"
}

// valueColumns returns the columns that hold no labels.
func (h *tableHeader) valueColumns() []int {
	return append([]int{h.weight, h.cost, h.distance}, h.sites...)
}
