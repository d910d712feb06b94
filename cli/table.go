package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/siting"
)

// tableFlags say how a table is read, and what is asked about it.
func tableFlags() []cli.Flag {
	return []cli.Flag{
		text("within", "a site serves the clients within the distance `R`; R is in the table's unit, in km for lat and lon, or a time such as 0:30"),
		text("choose", "for a table, seek at most `P` sites that serve the most weight (default: the cheapest sites that serve all)"),
		text("spend", "seek the sites that serve the most weight, for a total cost of at most `B`"),
		text("clients", "read the clients and their weights or coordinates from `FILE`; with coordinates, no other FILE is needed"),
		text("sites", "read the sites from `FILE`, with their costs, their coordinates or whether they are built"),
		text("column", "say what a column holds, as `ROLE=HEADING`; you may give this several times. The roles are "+strings.Join(names(siting.Roles()), ", ")),
		toggle("no-headings", "the table's first line is data; -column then names the columns by their position, as in 'lat=#2'"),
		toggle("skip-incomplete", "leave out the places that lack a coordinate, a weight or a cost which the question needs"),
	}
}

// tableOptions are what the tableFlags say.
type tableOptions struct {
	question             siting.Question
	withinIsTime         bool // it was given as 0:30, and is in minutes
	columns              []siting.Assignment
	clientPath, sitePath string

	noHeadings, skipIncomplete bool
}

func parseTable(line *commandLine) tableOptions {
	o := tableOptions{clientPath: line.String("clients"), sitePath: line.String("sites"),
		noHeadings: line.Bool("no-headings"), skipIncomplete: line.Bool("skip-incomplete")}
	o.question = siting.Question{Choose: int(line.count("choose", 1, maxInt)), Spend: line.amount("spend")}
	if o.question.Within, o.withinIsTime = sheet.Minutes(line.String("within")); o.question.Within == 0 {
		o.question.Within = line.positive("within")
	}
	for _, given := range line.all("column") {
		a, err := siting.ParseAssignment(given)
		if err != nil {
			line.fail(fmt.Sprintf("-column is %q, %v", given, err))
		}
		o.columns = append(o.columns, a)
	}
	for _, list := range []string{"clients", "sites"} {
		if line.IsSet(list) && line.String(list) == "" {
			line.fail("-" + list + " is empty, want the name of a file")
		}
	}
	return o
}

// namesTable reports whether a flag has been given that makes the input a table, whatever it holds.
func (o tableOptions) namesTable() bool {
	return o.question.Spend > 0 || o.columns != nil || o.clientPath != "" || o.sitePath != "" || o.noHeadings || o.skipIncomplete
}

// tableWords returns the tableFlags as they were given, for a command that the user may paste.
func (line *commandLine) tableWords() (words []string) {
	for _, f := range tableFlags() {
		name := f.Names()[0]
		if takesValue(name) {
			for _, value := range line.all(name) {
				words = append(words, "-"+name, shellWord(value))
			}
		} else if line.Bool(name) {
			words = append(words, "-"+name)
		}
	}
	return words
}

// readTable reads the table in file, if there is one, and its lists. It describes them on the screen
// and in the report. Every command gets its table from here.
//
// For the least distance it keeps all distances. That question has no -within, and so its table may
// also turn out to be one of yes and no.
func (o commonOptions) readTable(con *console.Console, rep *report, file inputFile, mayAskRadius bool) (*input, error) {
	opt := siting.Options{Columns: o.columns, NoHeadings: o.noHeadings, Within: o.question.Within, Memory: readingMemory()}
	if q := o.question; mayAskRadius && q.Within == 0 && q.Choose > 0 && q.Spend == 0 {
		opt.Within, opt.OrYesOrNo = math.Inf(1), true
	}
	if o.skipIncomplete {
		opt.SkipIncomplete = &o.question
	}
	lists := []*siting.File{&opt.Clients, &opt.Sites}
	for k, path := range []string{o.clientPath, o.sitePath} {
		if path == "" {
			continue
		}
		f, name, err := openInput(path)
		if err != nil {
			return nil, err
		}
		defer closeInput(f)
		*lists[k] = siting.File{Name: name, Reader: f}
	}
	t, err := siting.Read(file.File, opt)
	if err != nil && file.isTableByName {
		return nil, fmt.Errorf("%w\nif the file is no table, -from names its layout; %s", err, ifSets)
	} else if err != nil {
		return nil, err
	}
	in := &input{name: cmp.Or(file.Name, opt.Clients.Name), layout: readers.Table, table: t}
	rep.Input, rep.Table = inputReport{File: in.name, Layout: string(in.layout)}, newTableReport(t)
	con.Say(describeTable(t))
	if file.mayBeSets && mayBeEdges(t) {
		con.Warn(in.name + ": took each line for a client and a site that serves it, which -from table confirms; " + ifSets)
	}
	return in, nil
}

const ifSets = "if each line is an edge or a set to hit, give -from sets"

// mayBeEdges reports whether a table has only pairs of labels, and its headings do not say that they are clients and sites.
func mayBeEdges(t *siting.Table) bool {
	s := t.Summary
	isHeaded := sheet.ClientWords.Matches(s.Clients) || sheet.SiteWords.Matches(s.Sites) || sheet.ServiceWords.Matches(s.Sites)
	return s.Distances == "its lines" && !isHeaded
}

// checkUnit returns a warning if -within and the table may not mean the same unit.
func (o tableOptions) checkUnit(s siting.Summary) []string {
	switch {
	case o.withinIsTime && s.Unit != sheet.ClockUnit && s.Unit != "min":
		return []string{fmt.Sprintf("-within is a time, but the distances are not written as times, so it stands for %s of their unit", valueText(o.question.Within))}
	case !o.withinIsTime && s.Unit == sheet.ClockUnit && o.question.Within > 0:
		return []string{fmt.Sprintf("the distances are times such as 1:07, so -within %s is taken for minutes", valueText(o.question.Within))}
	}
	return nil
}

// A tableReport says how a table was read. A source is a heading, and is left out if there is none.
type tableReport struct {
	Clients         int      `json:"clients"`
	Sites           int      `json:"sites"`
	Built           int      `json:"built"`
	Weight          number   `json:"weight"`
	ClientsFrom     string   `json:"clients_from"`
	SitesFrom       string   `json:"sites_from"`
	DistancesFrom   string   `json:"distances_from,omitempty"`
	CoordinatesFrom string   `json:"coordinates_from,omitempty"`
	WeightsFrom     string   `json:"weights_from,omitempty"`
	CostsFrom       string   `json:"costs_from,omitempty"`
	BuiltFrom       string   `json:"built_from,omitempty"`
	LeftOut         []string `json:"left_out,omitempty"`
	Incomplete      int      `json:"incomplete,omitempty"`
	Unreachable     int      `json:"unreachable,omitempty"` // the clients that are outside the model of a certificate
}

func newTableReport(t *siting.Table) *tableReport {
	s := t.Summary
	r := &tableReport{Clients: len(t.Clients), Sites: len(t.Sites), ClientsFrom: s.Clients, SitesFrom: s.Sites, DistancesFrom: s.Distances,
		CoordinatesFrom: s.Coordinates, WeightsFrom: s.Weights, CostsFrom: s.Costs, BuiltFrom: s.Built, LeftOut: s.LeftOut, Incomplete: s.Incomplete}
	for _, client := range t.Clients {
		r.Weight += number(client.Weight)
	}
	for _, site := range t.Sites {
		if site.Built {
			r.Built++
		}
	}
	return r
}

// describeTable returns the line of the summary that says how a table was read.
func describeTable(t *siting.Table) string {
	s, r := t.Summary, newTableReport(t)
	parts := []string{
		fmt.Sprintf("%s (%s), %s (%s), %s", counted(r.Clients, "client"), s.Clients, counted(r.Sites, "site"), s.Sites, describeDistances(t)),
		"no weights", "no costs",
	}
	if s.Weights != "" {
		parts[1] = fmt.Sprintf("weights (%s), %s in all", s.Weights, figure(float64(r.Weight)))
	}
	if unbuilt := slices.DeleteFunc(slices.Clone(t.Sites), func(s siting.Site) bool { return s.Built }); s.Costs != "" && len(unbuilt) > 0 {
		byCost := func(a, b siting.Site) int { return cmp.Compare(a.Cost, b.Cost) }
		parts[2] = fmt.Sprintf("costs (%s), %s to %s", s.Costs, figure(slices.MinFunc(unbuilt, byCost).Cost), figure(slices.MaxFunc(unbuilt, byCost).Cost))
	}
	if s.Built != "" {
		parts = append(parts, fmt.Sprintf("%s built (%s)", grouped(int64(r.Built)), s.Built))
	}
	if len(s.LeftOut) > 0 {
		parts = append(parts, "left out "+listed(s.LeftOut))
	}
	return "table       " + strings.ReplaceAll(strings.Join(parts, "; "), "\n", " ")
}

func describeDistances(t *siting.Table) string {
	switch s := t.Summary; {
	case s.YesOrNo:
		return fmt.Sprintf("%s in reach (%s)", counted(s.Count, "pair"), s.Distances)
	case s.Distances != "":
		unit := s.Unit
		if unit == sheet.ClockUnit {
			unit = "min"
		}
		return strings.TrimSpace(fmt.Sprintf("%s (%s), %s to %s %s", counted(s.Count, "distance"), s.Distances, figure(s.Least), figure(s.Most), unit))
	case t.Geometry == siting.Sphere:
		return fmt.Sprintf("straight lines in km (%s), not roads", s.Coordinates)
	default:
		return fmt.Sprintf("straight lines (%s), not roads", s.Coordinates)
	}
}

// figure returns v for a glance: 0.25, 12.3 or 21,755.
func figure(v float64) string {
	if v >= 99.95 && v < maxSize {
		return grouped(int64(math.Round(v)))
	}
	return strconv.FormatFloat(decimal.Round(v, 3), 'g', -1, 64)
}
