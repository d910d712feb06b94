package readers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// A table says which site serves which client. It is read line by line, and keeps only
// the pairs in reach.
type table struct {
	src     *source.File
	header  *tableHeader
	numbers notation
	within  float64 // 0 if the cells are 0/1

	clients, sites places
	pairs          []pair
	costLine       int // of a matrix, or 0

	seen cellSurvey
}

// A pair is a client in the upper half, and a site that serves it in the lower.
type pair uint64

func newPair(client, site int32) pair { return pair(client)<<32 | pair(site) }

func (p pair) client() int32 { return int32(p >> 32) }

func (p pair) site() int32 { return int32(uint32(p)) }

// places are the clients or the sites, in the order of the file.
type places struct {
	source.Names
	all []place
}

type place struct {
	line    int
	amount  float64 // the weight of a client or the cost of a site; NaN until it is given
	nearest float64 // the distance from a client to its nearest site
}

// placeBytes is the memory for a place and for the checks on it, beside its label.
const placeBytes = source.NameBytes + source.Growth*24 + 120

// readTable reads the layout [Table].
func readTable(src *source.File, opt Options) (*Result, error) {
	separator := cmp.Or(source.SeparatorOf(source.FirstLines(src.Head())), ',')
	in := source.NewRecordReader(src, separator)
	h, err := readHeader(in, opt.Within > 0)
	if err != nil {
		return nil, err
	}
	t := &table{src: src, header: h, within: opt.Within, numbers: notation{src: src, separator: separator}, seen: newCellSurvey()}
	columns := h.valueColumns()
	for _, r := range in.Ahead {
		for _, k := range columns {
			t.numbers.learn(r.Cell(k), r.Line)
		}
	}
	if err := t.addSites(); err != nil {
		return nil, src.FaultAt(h.Line, err.Error())
	}
	for r, ok := in.Next(); ok; r, ok = in.Next() {
		if err := t.addLine(r); err != nil {
			return nil, src.FaultAt(r.Line, err.Error())
		}
	}
	if src.Err != nil {
		return nil, src.Err
	}
	if err := t.review(); err != nil {
		return nil, err
	}
	m, err := t.model(opt.Choose)
	return &Result{Layout: Table, Model: m, Sites: len(t.sites.all)}, err
}

// add returns the number of the place with this label, and whether it is new. Labels
// that look alike are one: an accent may follow its letter, and a blank be a no-break one.
func (t *table) add(to *places, label string, line int) (number int32, added bool) {
	number, added = to.Add([]byte(norm.NFC.String(strings.ReplaceAll(label, "\u00a0", " "))))
	if added {
		t.src.BookOne(len(t.clients.all)+len(t.sites.all), placeBytes+2*source.Growth*len(label))
		to.all = source.Push(to.all, place{line, math.NaN(), math.Inf(1)})
	}
	return number, added
}

// addSites adds the sites that the header of a matrix names.
func (t *table) addSites() error {
	h := t.header
	for _, k := range h.sites {
		if j, added := t.add(&t.sites, h.Cells[k], h.Line); !added {
			return fmt.Errorf("the site %s heads both column %d and column %d", scan.Quote(h.Cells[k]), h.sites[j]+1, k+1)
		}
	}
	return nil
}

func (t *table) addLine(r source.Record) error {
	h := t.header
	label := r.Cell(h.client)
	switch {
	case len(r.Cells) == 1 && r.Cells[0][0] == '#':
		return nil
	case len(r.Cells) < h.Extent():
		return fmt.Errorf("the line %s ends after cell %d, and the header has %d", scan.Quote(label), len(r.Cells), h.Extent())
	case r.Extent() > len(h.Cells):
		return fmt.Errorf("the line %s has %d cells, and the header has %d; a cell with %q in it needs quotes",
			scan.Quote(label), r.Extent(), len(h.Cells), t.numbers.separator)
	case label == "":
		return errors.New("the line names no client")
	case t.clients.Find([]byte(label)) < 0 && asideHeading.matches(label): // the first test is the quicker
		t.src.Notice(r.Line, "left out the line "+scan.Quote(label))
		return nil
	}
	for _, k := range h.unnamed {
		if r.Cell(k) != "" {
			return fmt.Errorf("found %s in column %d, which has no heading", scan.Quote(r.Cell(k)), k+1)
		}
	}
	if h.sites == nil {
		return t.addPair(r, label)
	}
	if costHeading.matches(label) {
		return t.addCosts(r)
	}
	return t.addClient(r, label)
}

// addClient reads the line of a client in a matrix.
func (t *table) addClient(r source.Record, label string) error {
	if weightHeading.matches(label) {
		return errors.New("found a line " + scan.Quote(label) + ", want a column of that name: " + matrixShape)
	}
	i, added := t.add(&t.clients, label, r.Line)
	if !added {
		return fmt.Errorf("the client %s is also in line %d; a matrix has one line for each, with its label first, "+
			"and a list of pairs is headed client, site and distance", scan.Quote(label), t.clients.all[i].line)
	}
	own := t.sites.Find([]byte(t.clients.List[i]))
	for j, k := range t.header.sites {
		kind, err := t.addCell(r.Cells[k], r.Line, i, int32(j))
		if err != nil {
			return fmt.Errorf("under %s: %w", scan.Quote(t.header.Cells[k]), err)
		}
		if own >= 0 {
			t.seen.notePosition(kind, int32(j)-own)
		}
	}
	return t.setAmount(&t.clients, i, r, t.header.weight, "weight")
}

// addCosts reads the line of a matrix that gives the costs of the sites.
func (t *table) addCosts(r source.Record) error {
	if t.costLine > 0 {
		return fmt.Errorf("the costs are also in line %d", t.costLine)
	}
	t.costLine = r.Line
	for j, k := range t.header.sites {
		if err := t.setAmount(&t.sites, int32(j), r, k, "cost"); err != nil {
			return err
		}
	}
	return nil
}

// addPair reads a line of a list. One without a site only names its client.
func (t *table) addPair(r source.Record, label string) error {
	h := t.header
	site := r.Cell(h.site)
	switch {
	case label == h.Cell(h.client) || site == h.Cell(h.site):
		return fmt.Errorf("a heading of line %d comes again as a label; the table needs one header, such as client,site", h.Line)
	case strings.EqualFold(label, "cost"):
		return errors.New("found a line " + scan.Quote(label) + "; a list of pairs gives the costs of its sites in a column of that name")
	}
	i, _ := t.add(&t.clients, label, r.Line)
	if err := t.setAmount(&t.clients, i, r, h.weight, "weight"); err != nil {
		return err
	}
	if site == "" {
		if kindOf(r.Cell(h.distance)) == cellNumber {
			return errors.New("the line names no site")
		}
		return nil
	}
	j, _ := t.add(&t.sites, site, r.Line)
	t.seen.pairedWithItself = t.seen.pairedWithItself || site == label
	if h.distance < 0 {
		t.serve(i, j)
	} else if _, err := t.addCell(r.Cell(h.distance), r.Line, i, j); err != nil {
		return err
	}
	return t.setAmount(&t.sites, j, r, h.cost, "cost")
}

// addCell reads the cell that says whether site j serves client i.
func (t *table) addCell(cell string, line int, i, j int32) (cellKind, error) {
	kind, v, err := t.numbers.value(cell, line)
	switch {
	case err != nil:
		return kind, err
	case kind == cellNumber && v < 0:
		return kind, errors.New("found " + scan.Quote(cell) + ", want no negative number; leave the cell empty if there is no way")
	case kind == cellNumber:
		t.seen.noteNumber(v, line)
		if client := &t.clients.all[i]; v < client.nearest {
			client.nearest = v
		}
		if t.within > 0 && v <= t.within || t.within == 0 && v == 1 {
			t.serve(i, j)
		}
	case kind == cellMissing:
		t.seen.noteMissing(line)
	case kind == cellInfinite:
	case t.within > 0:
		return kind, errors.New("found " + scan.Quote(cell) + ", want a distance for -within, as a number without a unit")
	case kind == cellText:
		return kind, errors.New("found " + scan.Quote(cell) + ", want 0, 1, x, yes, no or a distance without a unit")
	case kind == cellYes:
		t.serve(i, j)
	}
	return kind, nil
}

func (t *table) serve(client, site int32) {
	if t.src.Book(source.Growth*8 + source.EntryBytes) {
		t.pairs = source.Push(t.pairs, newPair(client, site))
	}
}

// setAmount gives a place the weight or the cost in column k of r, if there is one.
func (t *table) setAmount(of *places, number int32, r source.Record, k int, what string) error {
	kind, v, err := t.numbers.value(r.Cell(k), r.Line)
	p, label := &of.all[number], of.List[number]
	switch {
	case err != nil || kind == cellMissing:
		return err
	case kind != cellNumber || v < 0 || v >= scan.Infinity:
		return fmt.Errorf("the %s of %s is %s, want a number from 0 up", what, scan.Quote(label), scan.Quote(r.Cell(k)))
	case !math.IsNaN(p.amount) && p.amount != v:
		return fmt.Errorf("the %s of %s is %s here, and %s above; if the column holds distances, head it distance",
			what, scan.Quote(label), shown(v), shown(p.amount))
	}
	p.amount = v
	return nil
}

// shown returns a number for a message.
func shown(v float64) string {
	if v < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// named lists the first few of these places, and counts the rest.
func (p *places) named(numbers []int32) string {
	const few = 8
	var labels []string
	for _, k := range numbers[:min(len(numbers), few)] {
		labels = append(labels, scan.Quote(p.List[k]))
	}
	return strings.Join(labels, ", ") + andMore(len(numbers)-few)
}

// areNumbers reports whether all labels are numbers, other than 1, 2, 3 and so on.
func (p *places) areNumbers() bool {
	first, _ := strconv.Atoi(p.List[0]) // any other label ends the count at once
	counts := true
	for k, label := range p.List {
		counts = counts && label == strconv.Itoa(first+k)
	}
	return !counts && !slices.ContainsFunc(p.List, func(label string) bool { return kindOf(label) != cellNumber })
}
