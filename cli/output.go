package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/host"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

var (
	formatFlag = oneOf([]writers.Format{writers.MPS, writers.LP}, "format", "",
		"write this `FORMAT`: mps or lp (default: by the ending of the output's name, else mps)")
	compressFlag = oneOf([]writers.Compression{writers.Plain, writers.Gzip, writers.Zstd}, "compress", "",
		"compress by this `METHOD`: none, gzip or zstd (default: by the ending of the output's name, else none)")

	compressionOf = map[string]writers.Compression{".gz": writers.Gzip, ".gzip": writers.Gzip, ".zst": writers.Zstd, ".zstd": writers.Zstd}
	formatOf      = map[string]writers.Format{".mps": writers.MPS, ".lp": writers.LP}
	unwritable    = []string{".bz2", ".xz", ".zip", ".7z", ".lzma", ".lz4", ".tgz"}
)

// encodingFlags are those of every command that writes models.
func encodingFlags() []cli.Flag {
	return []cli.Flag{formatFlag, compressFlag, toggle("relax", "leave out integrality, so that a solver gives the LP bound")}
}

// outputFlags are those of every command that writes one model.
func outputFlags() []cli.Flag {
	return append([]cli.Flag{text("o", "write to `FILE` (default: standard output)")}, encodingFlags()...)
}

// outputOptions say where and how a model is written.
type outputOptions struct {
	path     string
	encoding writers.Options
	toFile   string // the user's command with -o; empty if it has that flag
}

// parseOutput takes for the name of standard output that of the file it leads to.
func parseOutput(line *commandLine) outputOptions {
	path := cmp.Or(line.String("o"), outputs.Stdout)
	name := path
	if redirect, isFile := host.Redirect(os.Stdout); isFile && outputs.NamesStdout(path) {
		name = cmp.Or(redirect, ".gz") // these files are large, and solvers read gzip
	}
	o := outputOptions{path: path, encoding: parseEncoding(line, name)}
	if !line.IsSet("o") {
		o.toFile = line.with("-o", freeName("out", extension(o.encoding)))
	}
	return o
}

// freeName returns a name that no file in the current folder has.
func freeName(stem, ending string) string {
	name := stem + ending
	for k := 2; exists(name); k++ {
		name = fmt.Sprint(stem, k, ending)
	}
	return name
}

// parseEncoding returns how a model is written to a file of this name: as the flags
// say, else as the name ends.
func parseEncoding(line *commandLine, name string) writers.Options {
	enc := writers.Options{Relax: line.Bool("relax")}
	name = strings.ToLower(name)
	suffix := filepath.Ext(name)
	cannotWrite := slices.Contains(unwritable, suffix)
	enc.Compression = compressionOf[suffix]
	if enc.Compression != writers.Plain || cannotWrite {
		name = strings.TrimSuffix(name, suffix)
	}
	enc.Format = formatOf[filepath.Ext(name)]
	if line.IsSet("format") {
		enc.Format = formatFlag.parse(line)
	}
	if line.IsSet("compress") {
		enc.Compression = compressFlag.parse(line)
	} else if cannotWrite {
		line.fail("cannot write " + suffix + " files; end the name in .gz or .zst")
	}
	return enc
}

// extension returns ".mps" or ".lp.gz".
func extension(enc writers.Options) string {
	return "." + enc.Format.String() + map[writers.Compression]string{writers.Gzip: ".gz", writers.Zstd: ".zst"}[enc.Compression]
}

// describe returns "MPS" or "LP, gzip".
func describe(enc writers.Options) string {
	if enc.Compression == writers.Plain {
		return strings.ToUpper(enc.Format.String())
	}
	return strings.ToUpper(enc.Format.String()) + ", " + enc.Compression.String()
}

// createBinary is [outputs.Set.Create] for bytes that are not text.
func createBinary(files *outputs.Set, path string) (*outputs.File, error) {
	f, err := files.Create(path)
	if f != nil && f.IsTerminal() {
		return nil, usageError("compressed output does not go to a terminal; redirect it, or name a file")
	}
	return f, err
}

// A modelFile is an output that waits for its model. Commands create it before their
// work, so that a bad path costs no time.
type modelFile struct {
	*outputs.File
	outputOptions
}

func (o outputOptions) create(files *outputs.Set) (f modelFile, err error) {
	f.outputOptions = o
	if o.encoding.Compression == writers.Plain {
		f.File, err = files.Create(o.path)
	} else {
		f.File, err = createBinary(files, o.path)
	}
	return f, err
}

// checkFits refuses to flood a terminal with about so many bytes, unless -o asks for that.
func (f modelFile) checkFits(bytes float64) error {
	const most = 100e3 // a few thousand lines, which a terminal can still scroll back
	if bytes <= most || f.toFile == "" || !f.IsTerminal() {
		return nil
	}
	return usageError(fmt.Sprintf("the model has about %s, too much for a terminal; name a file:\n    %s", byteSize(bytes), f.toFile))
}

// fileSize estimates the bytes of a model without blocks.
func fileSize(m *model.Model, enc writers.Options) float64 {
	size := sizeOf(m)
	return writers.Outline{Rows: size.Rows, Columns: size.Columns, Nonzeros: size.Nonzeros}.FileSize(m, enc)
}

// write writes m, tells the user how the file differs from it, and returns the end
// of a summary.
func (f modelFile) write(con *console.Console, rep *report, m *model.Model) (string, error) {
	enc := f.encoding
	if f.IsTerminal() {
		con.ClearStatus()
	} else {
		enc.Progress = con.Progress("writing")
	}
	if err := writers.Write(f, m, enc); err != nil {
		return "", err
	}
	tellChanges(con, rep, m, enc)
	size := m.Size()
	rep.Output = &outputReport{f.Name(), enc.Format.String(), enc.Compression.String(), f.Size(), sizeOf(m)}
	return fmt.Sprintf("%s, %s, %s to %s (%s, %s) in %s", counted(size.Rows, "row"), counted(size.Columns, "column"),
		counted(size.Nonzeros, "nonzero"), f.Name(), describe(enc), byteSize(float64(f.Size())), seconds(con.Elapsed())), nil
}

// tellChanges says how a file differs from its model.
func tellChanges(con *console.Console, rep *report, m *model.Model, enc writers.Options) {
	renames := writers.Renames(m, enc.Format)
	for _, r := range renames {
		rep.Renamed = append(rep.Renamed, renameReport{map[bool]string{true: "column", false: "row"}[r.Column], r.From, r.To})
	}
	if len(renames) > 0 {
		changed := fmt.Sprintf("changed %s that a solver would refuse or misread, such as %q to %s; -report lists them",
			counted(len(renames), "name"), renames[0].From, renames[0].To)
		if enc.Format == writers.LP {
			changed += keptByMPS(m, len(renames))
		}
		if rep.Input.Layout == string(readers.Table) { // labels are not meant for solvers
			con.Say(changed)
		} else {
			con.Warn(changed)
		}
	}
	if m.Maximize && enc.Format == writers.MPS {
		con.Warn("the model maximises, and CBC and GLPK mishandle OBJSENSE in MPS; give them -format lp. " +
			"PuLP reads the file rightly only with fromMPS(name, sense=pulp.LpMaximize)")
	}
	pooled, ranges := 0, 0
	for _, r := range m.Rows {
		if r.Kind != model.Constraint {
			pooled++
		}
		if r.IsRange() && enc.Format == writers.LP {
			ranges++
		}
	}
	if pooled > 0 && enc.Sections {
		con.Warn("HiGHS, CBC and GLPK refuse or misread user-cut sections; leave out -user-cuts for them")
	} else if pooled > 0 {
		con.Warn("user cuts and lazy constraints are written as ordinary rows, which every solver reads (" + counted(pooled, "row") + ")")
	}
	if ranges > 0 {
		con.Say("the file has " + counted(ranges, "more row") + ", as a range is two rows in LP format")
	}
	if m.Constant != 0 {
		con.Say("the file has one more column, fixed to 1, for the objective's constant")
	}
}

// keptByMPS ends the message on the names that LP format changes, where MPS changes fewer.
func keptByMPS(m *model.Model, changedInLP int) string {
	switch changed := len(writers.Renames(m, writers.MPS)); {
	case changed == 0:
		return ", and MPS keeps the names"
	case changed < changedInLP:
		return ", and MPS keeps all but " + counted(changed, "name")
	}
	return ""
}

// printResult writes text to standard output, unless the report takes its place there.
func printResult(p process, text string) error {
	if p.files.UsesStdout() {
		return nil
	}
	p.console.ClearStatus()
	_, err := os.Stdout.WriteString(text)
	return err
}
