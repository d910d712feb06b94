package siting

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
)

// A File is an input with its name for messages. It may be packed and encoded in any way
// that package readers accepts. The zero File stands for none.
type File struct {
	Name   string
	Reader io.Reader
}

// Options say how the files are read.
type Options struct {
	// Clients and Sites are lists with a line for each place. Their labels join them to a
	// table of distances. Without such a table they need coordinates, and without Sites each
	// client is a site too.
	Clients, Sites File

	Columns []Assignment

	// Within is the greatest radius that will be asked for. Longer distances in a table are
	// not kept, and +Inf keeps all. With 0, the cells have to say which site serves which client.
	Within float64

	// Memory is the bytes that reading, and then making a model, may use. An input that needs
	// more is an [*Error]. With 0 there is no such limit.
	Memory int64
}

// A reader gathers what the files say.
type reader struct {
	within                      float64
	table, clientList, siteList *input // each may be nil
	clients, sites              side
	pairs                       pairStore
	survey                      survey
	summary                     Summary
}

// Read reads a table of distances, or a list of places in its stead. The table may be
// the zero File if opt has a list of clients.
func Read(table File, opt Options) (*Table, error) {
	if !(opt.Within >= 0) {
		return nil, fmt.Errorf("the option Within is %v, want 0 or more", opt.Within)
	}
	if table.Reader == nil && opt.Clients.Reader == nil {
		return nil, errors.New("there is neither a table nor a list of clients")
	}
	r := &reader{within: opt.Within, clients: side{role: RoleClient}, sites: side{role: RoleSite}, survey: newSurvey()}
	inputs, err := r.open(table, opt)
	for _, in := range inputs {
		defer in.Close()
	}
	if err == nil {
		err = r.read(opt.Columns)
	}
	var t *Table
	if err == nil {
		t, err = r.result()
	}
	for _, in := range inputs {
		err = cmp.Or(in.Err, err) // whatever else went wrong follows from that
	}
	if err != nil {
		return nil, err
	}
	t.memory = roomLeft(cmp.Or(opt.Memory, math.MaxInt64), inputs)
	for _, in := range inputs {
		t.Notices = append(t.Notices, in.Notices...)
	}
	return t, nil
}

func roomLeft(memory int64, inputs []*input) int64 {
	for _, in := range inputs {
		memory -= in.Booked
	}
	return max(memory, 1)
}

// open reads the lists, and the start of the table. It returns what it has opened even with an error.
func (r *reader) open(table File, opt Options) (inputs []*input, err error) {
	slots := []**input{&r.clientList, &r.siteList, &r.table}
	for k, f := range []File{opt.Clients, opt.Sites, table} {
		if f.Reader == nil {
			continue
		}
		rule := sheet.HasHeader
		if slots[k] == &r.table {
			rule = headerRule(opt.Columns)
		}
		in, err := openInput(f, rule, roomLeft(cmp.Or(opt.Memory, math.MaxInt64), inputs))
		if err != nil {
			return inputs, err
		}
		*slots[k], inputs = in, append(inputs, in)
		if in == r.table {
			in.describe(func(line source.Record) bool { return isOrdinary(line, opt.Columns) })
		} else if in.ReadAll() == nil {
			in.describe(func(source.Record) bool { return true })
		}
		if len(in.lines) == 0 || len(in.columns) == 0 {
			return inputs, in.Fault("the file ends before it has named both a client and a site")
		}
	}
	return inputs, nil
}

// headerRule returns what the assignments say about the header of the table. To name a column
// of labels by its heading confirms it, and site=none denies it.
func headerRule(assignments []Assignment) sheet.HeaderRule {
	rule := sheet.GuessHeader
	for _, a := range assignments {
		switch isNone := strings.EqualFold(a.Heading, noColumn); {
		case isNone && a.Role == RoleSite:
			return sheet.NoHeader
		case !isNone && a.Role.isLabel() && !strings.HasPrefix(a.Heading, "#"):
			rule = sheet.HasHeader
		}
	}
	return rule
}

func (r *reader) read(assignments []Assignment) error {
	if err := r.assign(assignments); err != nil {
		return err
	}
	if r.table == nil {
		return r.readPlaces()
	}
	if err := r.checkHeader(); err != nil {
		return err
	}
	keys := r.findKeys()
	shape, err := r.shapeOfTable(keys)
	if err != nil {
		return err
	}
	if shape != matrixShape && len(r.table.toldLines) > 0 {
		return r.unknownHeading()
	}
	switch shape {
	case listShape:
		return r.readTableAsList()
	case pairsShape:
		err = r.readPairs(keys)
	case matrixShape:
		err = r.readMatrix(keys)
	}
	if err != nil {
		return err
	}
	if err := r.review(); err != nil {
		return err
	}
	if err := r.join(&r.clients, r.clientList, shape); err != nil {
		return err
	}
	return r.join(&r.sites, r.siteList, shape)
}

// leaveOut notes columns that are not used.
func (r *reader) leaveOut(in *input, columns []*column) {
	for _, c := range columns {
		if !slices.Contains(r.summary.LeftOut, title(c)) {
			r.summary.LeftOut = append(r.summary.LeftOut, title(c))
		}
		if in.named[c] == "" && sheet.BuiltWords.Matches(c.Heading) {
			in.Notice(in.Header.Line, "the column "+scan.Quote(c.Heading)+" has more than yes and no, so it does not say which sites are built")
		}
	}
}

// result turns what has been read into a Table.
func (r *reader) result() (*Table, error) {
	clients, sites := &r.clients, &r.sites
	t := &Table{Summary: r.summary, within: r.within, file: clients.in.Name(),
		Clients: make([]Client, len(clients.all)), Sites: make([]Site, len(sites.all))}
	t.weights, t.costs = clients.doubtAbout(weightFact), sites.doubtAbout(costFact)
	s := &t.Summary
	s.Clients, s.Sites = clients.title, sites.title
	s.Built = sites.facts[builtFact].title
	if t.weights.fault == nil {
		s.Weights = clients.facts[weightFact].title
	}
	if t.costs.fault == nil {
		s.Costs = sites.facts[costFact].title
	}
	if err := r.locate(t); err != nil {
		return nil, err
	}
	for i, p := range clients.all {
		t.Clients[i] = Client{clients.List[i], p.factOr1(weightFact, s.Weights != ""), p.point(t.Geometry)}
		t.clientLines = append(t.clientLines, p.line)
	}
	for j, p := range sites.all {
		t.Sites[j] = Site{sites.List[j], p.factOr1(costFact, s.Costs != ""), p.isBuilt(), p.point(t.Geometry)}
		if p.isBuilt() {
			t.Sites[j].Cost = 0
		}
	}
	t.space = newSpace(t)
	if s.Distances != "" {
		t.given = r.pairs.byClient(len(t.Clients))
		for _, p := range clients.all {
			t.nearest = append(t.nearest, p.nearest)
		}
	}
	return t, nil
}
