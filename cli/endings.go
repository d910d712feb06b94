package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/readers"
)

// An outputKind is what a flag writes, with the endings of names that suit it.
type outputKind struct {
	flag, content string
	endings       []string
	packs         bool // it is compressed if its name asks for that
}

var outputKinds = []outputKind{
	{"o", "a model in MPS or LP format", []string{".mps", ".lp"}, true},
	{"report", "a report in JSON", []string{".json"}, false},
	{"dec", "a block structure", []string{".dec"}, true},
	{"spy", "a PNG picture", []string{".png"}, false},
	{"plot", "an SVG picture", []string{".svg"}, false},
	{"map", "an SVG picture", []string{".svg"}, false},
	{"answer", "the answer", []string{".csv", ".geojson", ".json"}, false},
	{"proof", "a certificate", []string{".vipr"}, true},
	{"start", "a solver's start", []string{".sol", ".cbc", ".mst", ".xml", ".csv"}, false},
	{"solution", "a solution", []string{".sol", ".cbc", ".mst", ".xml", ".csv"}, false},
}

// foreignEndings stand for formats that no flag writes. The layouts do so too.
var foreignEndings = strings.Fields(".tsv .xls .xlsx .ods .html .pdf .jpg .jpeg .gif .bmp .tif .tiff .webp .eps .yaml .nl .gms")

// misleadingNames returns a warning for each output whose name promises another format.
func misleadingNames(line *commandLine) (warnings []string) {
	for _, kind := range outputKinds {
		name := line.String(kind.flag)
		if kind.flag == "o" && name == "" && line.hasFlag("o") && line.command != "locate" && !line.Bool("dry-run") {
			name, _ = host.Redirect(os.Stdout)
		}
		ending := strings.ToLower(filepath.Ext(name))
		if _, packed := compressionOf[ending]; kind.packs && (packed || kind.flag == "o" && slices.Contains(unwritable, ending)) {
			ending = strings.ToLower(filepath.Ext(name[:len(name)-len(ending)]))
		}
		suits := slices.Contains(kind.endings, ending) && (kind.flag != "start" || ending != ".csv" || !line.IsSet("start-for"))
		if suits || !promisesAFormat(ending) {
			continue
		}
		warning := fmt.Sprintf("%s gets %s, though its name says %s", name, kind.content, ending)
		other := slices.IndexFunc(outputKinds, func(k outputKind) bool { return slices.Contains(k.endings, ending) })
		if other >= 0 && outputKinds[other].flag != kind.flag && line.hasFlag(outputKinds[other].flag) {
			warning += fmt.Sprintf("; -%s writes such a file", outputKinds[other].flag)
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

// needsSVG fails if a flag names a picture of another format.
func (line *commandLine) needsSVG(flag string) {
	if ending := strings.ToLower(filepath.Ext(line.String(flag))); ending != "" && ending != ".svg" {
		line.fail("-" + flag + " writes SVG, not " + ending + "; end the name in .svg")
	}
}

func promisesAFormat(ending string) bool {
	_, packed := compressionOf[ending]
	return packed || slices.Contains(unwritable, ending) || slices.Contains(foreignEndings, ending) ||
		slices.Contains(readers.Layouts(), readers.Layout(strings.TrimPrefix(ending, "."))) ||
		slices.ContainsFunc(outputKinds, func(k outputKind) bool { return slices.Contains(k.endings, ending) })
}
