package siting

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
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

	// NoHeadings says that the first line is data. Of several files it says so for each whose
	// first line does not show headings, such as a word above numbers.
	NoHeadings bool

	// SkipIncomplete, unless it is nil, leaves out the places that lack a coordinate, a weight or
	// a cost which this question needs.
	SkipIncomplete *Question

	// Within is the greatest radius that will be asked for. Longer distances in a table are
	// not kept, and +Inf keeps all. With 0, the cells have to say which site serves which client.
	Within float64
	// OrYesOrNo accepts a table that says just that, even though Within is above 0.
	OrYesOrNo bool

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

	mayBeYesOrNo bool             // the table is read again as such, if it has no distances
	targets      []target         // of each assignment to columns
	unused       map[*column]bool // the columns that are left out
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
	files, err := open(table, opt)
	for _, s := range files.all() {
		defer s.Close()
	}
	if err != nil {
		return nil, err
	}
	r := newReader(files, opt)
	t, err := r.interpret(opt)
	if err != nil && r.mayBeYesOrNo && files.table.CanRepeat() {
		opt.Within = 0
		if other, otherErr := newReader(files, opt).interpret(opt); otherErr == nil || r.survey.hasNoDistances {
			t, err = other, otherErr
		}
	}
	if err != nil {
		return nil, err
	}
	t.memory = files.roomLeft(opt.Memory)
	for _, s := range files.all() {
		t.Notices = append(t.Notices, s.Notices...)
	}
	return t, nil
}

func newReader(files sheets, opt Options) *reader {
	return &reader{
		within: opt.Within, mayBeYesOrNo: opt.OrYesOrNo && opt.Within > 0 && files.table != nil,
		clientList: newInput(files.clients, isAnyLine), siteList: newInput(files.sites, isAnyLine),
		table:   newInput(files.table, func(line sheet.Record) bool { return isOrdinary(line, opt.Columns) }),
		clients: side{role: RoleClient}, sites: side{role: RoleSite}, survey: newSurvey(), unused: map[*column]bool{},
	}
}

// interpret reads the files to their ends. If it fails, it takes back its notices.
func (r *reader) interpret(opt Options) (t *Table, err error) {
	inputs := r.inputsFor(RoleSkip)
	for _, in := range inputs {
		if len(in.lines) == 0 || len(in.columns) == 0 {
			return nil, in.Fault("the file ends before it has named both a client and a site")
		}
		defer func(notices []string) {
			if err = cmp.Or(in.Err, err); err != nil { // whatever else went wrong follows from in.Err
				in.Notices = notices
			}
		}(in.Notices)
	}
	if opt.NoHeadings && !slices.ContainsFunc(inputs, func(in *input) bool { return in.Headless || in.Headings != nil }) {
		return nil, inputs[0].FaultAt(inputs[0].Header.Line, noHeadings.flags+" has no effect, as each file starts with headings")
	}
	if err := r.read(opt.Columns); err != nil {
		return nil, err
	}
	if err := r.checkEffects(); err != nil {
		return nil, err
	}
	if opt.SkipIncomplete != nil {
		r.skipIncomplete(*opt.SkipIncomplete)
	}
	return r.result()
}

// tableLines yields the lines of the table. If it may be one of yes and no, and its whole sample has
// been nothing else, they end there. No line has then been lost for a second reading.
func (r *reader) tableLines() iter.Seq[sheet.Record] {
	return func(yield func(sheet.Record) bool) {
		last := r.table.Sample[len(r.table.Sample)-1].Line
		for line := range r.table.Lines() {
			if !yield(line) || line.Line == last && r.mayBeYesOrNo && r.survey.hasOnly0And1() {
				return
			}
		}
	}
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
		if r.unused[c] = true; !slices.Contains(r.summary.LeftOut, title(c)) {
			r.summary.LeftOut = append(r.summary.LeftOut, title(c))
		}
		if in.named[c] == "" && sheet.BuiltWords.Matches(c.Heading) {
			in.Notice(in.Header.Line, "the column "+scan.Quote(c.Heading)+" has more than yes and no, so it does not say which sites are built"+r.asBuilt(in, c))
		}
	}
}

// asBuilt returns the advice that takes a column for counts of what is built, if it can be that.
func (r *reader) asBuilt(in *input, c *column) string {
	if c.Texts > 0 || c.Least < 0 || in != r.siteList && (r.siteList != nil || r.table != nil) || in.overruled[RoleBuilt] {
		return ""
	}
	return "; if each number above 0 is a yes, give " + in.flag(RoleBuilt, c)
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
	if err := cmp.Or(sites.facts[builtFact].fault, r.locate(t)); err != nil {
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
