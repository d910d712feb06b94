package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/cli/internal/plot"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/writers"
)

// locateOutputs say which files locate writes. A path is empty if that file is not wanted.
type locateOutputs struct {
	answerPath, mapPath, plotPath, startPath string

	isGeoJSON bool // the answer is
	startForm writers.StartForm
	solution  solutionOptions
	output    outputOptions
	proof     proofOptions
	toVerify  string // the command that checks the certificate
}

func parseLocateOutputs(line *commandLine, tablePath string) locateOutputs {
	o := locateOutputs{answerPath: line.String("answer"), mapPath: line.String("map"), plotPath: line.String("plot"), startPath: line.String("start"),
		proof: parseProof(line)}
	switch ending := strings.ToLower(filepath.Ext(o.answerPath)); ending {
	case ".geojson", ".json":
		o.isGeoJSON = true
	case "", ".csv", ".txt":
	default:
		line.fail("-answer writes CSV or GeoJSON, not " + ending + "; end the name in .csv or .geojson")
	}
	o.solution = parseSolution(line)
	line.needsSVG("map")
	line.needsSVG("plot")
	line.needs("start-for", "start")
	line.needs("format", "o")
	line.needs("compress", "o")
	if o.startPath != "" {
		o.startForm = parseStartForm(line, o.startPath)
	}
	if line.IsSet("o") {
		o.output = parseOutput(line)
	}
	operands := slices.DeleteFunc([]string{tablePath, o.proof.path}, func(path string) bool { return path == "" })
	words := append([]string{invocation("verify")}, line.tableWords()...)
	if slices.ContainsFunc(operands, needsDashes) {
		words = append(words, "--")
	}
	for _, path := range operands {
		words = append(words, shellWord(path))
	}
	o.toVerify = strings.Join(words, " ")
	return o
}

// checkCoordinates returns an error if a file is wanted that the table has no coordinates for.
func (o locateOutputs) checkCoordinates(con *console.Console, in *input) error {
	const remedy = " needs coordinates for every client and site; give them in lists, with -clients and -sites"
	switch geometry := in.table.Geometry; {
	case geometry == siting.NoPoints && o.mapPath != "":
		return in.fault(errors.New("-map" + remedy))
	case geometry == siting.NoPoints && o.isGeoJSON:
		return in.fault(errors.New("GeoJSON" + remedy + ", or end -answer in .csv"))
	case geometry == siting.Plane && o.isGeoJSON:
		con.Warn(o.answerPath + " gets x and y as they are, and a GIS takes them for degrees until you tell it their coordinate system")
	}
	return nil
}

// locateFiles are the outputs of locate. Each is nil if it is not wanted.
type locateFiles struct {
	locateOutputs
	answer, picture, curve, start *outputs.File
	best                          *outputs.File // for -solution
	model                         modelFile
	certificate                   proofFile
}

func (o locateOutputs) create(files *outputs.Set) (f locateFiles, err error) {
	f.locateOutputs = o
	for _, wanted := range []struct {
		file **outputs.File
		path string
	}{{&f.answer, o.answerPath}, {&f.picture, o.mapPath}, {&f.curve, o.plotPath}, {&f.start, o.startPath}, {&f.best, o.solution.path}} {
		if *wanted.file, err = files.Create(wanted.path); err != nil {
			return f, err
		}
	}
	if f.model, err = o.output.create(files); err != nil {
		return f, err
	}
	f.certificate, err = o.proof.create(files)
	return f, err
}

// write fills the files, and returns the lines of the summary that tell of them.
func (f locateFiles) write(p process, rep *report, words wording, last plan, answers []*locate.Answer) (lines []string, err error) {
	writeAnswer := last.writeCSV
	if f.isGeoJSON {
		writeAnswer = last.writeGeoJSON
	}
	m, solution := last.Model()
	start, writeStart := "the open sites", func(w io.Writer) error { return listSites(w, last.table, last.open) }
	if f.start != nil && f.startForm != writers.StartCSV {
		start = fmt.Sprintf("a start for %v", f.startForm)
		writeStart = func(w io.Writer) error { return writers.WriteStart(w, m, solution, f.startForm, f.output.encoding) }
		if solution == nil {
			leaveUnwritten(p, f.start, "the model has no solution yet")
			f.start = nil
		} else if caution := f.startForm.Caution(m); caution != "" {
			p.console.Warn(caution)
		}
	}
	for _, out := range []struct {
		file  *outputs.File
		what  string
		write func(io.Writer) error
	}{
		{f.answer, "each client's site", writeAnswer},
		{f.picture, "the map", func(w io.Writer) error { return plot.WriteMap(w, words.newMap(last)) }},
		{f.curve, "the curve", func(w io.Writer) error { return plot.WriteCurve(w, words.newCurve(last, answers)) }},
		{f.start, start, writeStart},
		{f.best, "the best solution", func(w io.Writer) error { return last.writeSolution(w, f.solution.form) }},
	} {
		if out.file == nil {
			continue
		}
		if err := out.write(out.file); err != nil {
			return nil, err
		}
		lines = append(lines, "wrote "+out.what+" to "+out.file.Name())
	}
	more, err := f.writeEvidence(p, rep, last.Answer)
	return append(lines, more...), err
}

// writeEvidence writes the model that the bound is about, and its certificate.
func (f locateFiles) writeEvidence(p process, rep *report, a *locate.Answer) (lines []string, err error) {
	switch m, _ := a.Model(); {
	case f.model.File == nil:
	case m == nil:
		leaveUnwritten(p, f.model.File, "no distance has been ruled out yet")
	default:
		written, err := f.model.write(p.console, rep, m)
		if err != nil {
			return nil, err
		}
		lines = append(lines, "wrote "+written)
	}
	lack := ""
	if !a.CanCertify() {
		lack = "nothing has been ruled out yet"
	}
	proved, err := f.certificate.write(p, rep, a, lack)
	if proved != nil {
		proved = append(proved, "to check it:\n    "+f.toVerify)
	}
	return append(lines, proved...), err
}

// writeCSV writes a line for each client.
func (p plan) writeCSV(w io.Writer) error {
	plain := func(v float64) string { return strconv.FormatFloat(v+0, 'f', -1, 64) }
	out := bufio.NewWriter(w) // which keeps its first error
	fmt.Fprintln(out, "client,weight,site,distance")
	for i, client := range p.table.Clients {
		site, distance := "", ""
		if j := p.siteOf[i]; j >= 0 {
			site = sheet.Cell(p.table.Sites[j].Label)
			if !p.table.Summary.YesOrNo {
				distance = plain(p.distances[i])
			}
		}
		fmt.Fprintf(out, "%s,%s,%s,%s\n", sheet.Cell(client.Label), plain(client.Weight), site, distance)
	}
	return out.Flush()
}

// A feature is a point of a GeoJSON file.
type feature struct {
	Type     string `json:"type"`
	Geometry struct {
		Type        string    `json:"type"`
		Coordinates [2]number `json:"coordinates"`
	} `json:"geometry"`
	Properties placeProperties `json:"properties"`
}

// placeProperties are the same for clients and sites, so that a GIS shows them in one table.
type placeProperties struct {
	Kind     string   `json:"kind"`
	Client   *string  `json:"client"`
	Weight   *float64 `json:"weight"`
	Site     *string  `json:"site"`
	Distance *float64 `json:"distance"`
}

// writeGeoJSON writes a point for each client, and then for each open site, one to a line.
func (p plan) writeGeoJSON(w io.Writer) (err error) {
	out, separator := bufio.NewWriter(w), "" // out keeps its first error
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	add := func(at siting.Point, properties placeProperties) {
		if p.table.Geometry == siting.Sphere {
			at.X = math.Remainder(at.X, 360)
		}
		f := feature{Type: "Feature", Properties: properties}
		f.Geometry.Type, f.Geometry.Coordinates = "Point", [2]number{number(at.X), number(at.Y)}
		fmt.Fprint(out, separator)
		if err == nil {
			err, separator = encoder.Encode(f), ","
		}
	}
	fmt.Fprintln(out, `{"type":"FeatureCollection","features":[`)
	for i, client := range p.table.Clients {
		properties := placeProperties{Kind: "left out", Client: &client.Label, Weight: &client.Weight}
		if j := p.siteOf[i]; j >= 0 {
			properties.Kind, properties.Site = "served", &p.table.Sites[j].Label
			if !p.table.Summary.YesOrNo {
				properties.Distance = &p.distances[i]
			}
		}
		add(client.At, properties)
	}
	for _, j := range p.open {
		site := p.table.Sites[j]
		add(site.At, placeProperties{Kind: map[bool]string{false: "new site", true: "built site"}[site.Built], Site: &site.Label})
	}
	fmt.Fprintln(out, "]}")
	if err != nil {
		return err
	}
	return out.Flush()
}
