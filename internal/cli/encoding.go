package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

var (
	compressionOf = map[string]writers.Compression{".gz": writers.Gzip, ".gzip": writers.Gzip, ".zst": writers.Zstd, ".zstd": writers.Zstd}
	formatOf      = map[string]writers.Format{".mps": writers.MPS, ".lp": writers.LP}
	unwritable    = []string{".bz2", ".xz", ".zip", ".7z", ".lzma", ".lz4", ".tgz"}
)

// outputPath returns the value of -o, with "-" for standard output.
func (f *flagValues) outputPath() string { return cmp.Or(f.String("o"), "-") }

// encoding returns how a model is written to path: as the flags say, else as the
// name ends. The name of standard output is that of the file it was redirected to.
func (f *flagValues) encoding(path string) writers.Options {
	opt := writers.Options{Relax: f.Bool("relax")}
	name := path
	if path == "-" || path == "/dev/stdout" {
		if info, err := os.Stdout.Stat(); err == nil && info.Mode().IsRegular() {
			if name = fileName(os.Stdout); name == "" { // these files are large, and solvers read gzip
				name = ".gz"
			}
		}
	}
	name = strings.ToLower(name)
	suffix := filepath.Ext(name)
	cannotWrite := slices.Contains(unwritable, suffix)
	if opt.Compression = compressionOf[suffix]; opt.Compression != writers.Plain || cannotWrite {
		name = strings.TrimSuffix(name, suffix)
	}
	opt.Format = formatOf[filepath.Ext(name)]
	if f.IsSet("format") {
		opt.Format = choice(f, "format", writers.Format.String, writers.MPS, writers.LP)
	}
	if f.IsSet("compress") {
		opt.Compression = choice(f, "compress", writers.Compression.String, writers.Plain, writers.Gzip, writers.Zstd)
	} else if cannotWrite {
		f.fail("cannot write " + suffix + " files; end the name in .gz or .zst")
	}
	return opt
}

// createFile is [outputs.create] for bytes that may not be text.
func (s *session) createFile(path string, binary bool) (*output, error) {
	out, err := s.outputs.create(path)
	if err == nil && out != nil && binary && isTerminal(out.file) {
		return nil, usageError("compressed output does not go to a terminal; redirect it, or name a file")
	}
	return out, err
}

// describe returns "MPS" or "LP, gzip".
func describe(opt writers.Options) string {
	if opt.Compression == writers.Plain {
		return strings.ToUpper(opt.Format.String())
	}
	return strings.ToUpper(opt.Format.String()) + ", " + opt.Compression.String()
}

// writeModel writes m, tells the user how the file differs from it, and returns
// the end of a summary.
func (s *session) writeModel(out *output, m *model.Model, opt writers.Options) (string, error) {
	if !isTerminal(out.file) {
		opt.Progress = s.progress("writing")
	}
	if err := writers.Write(out, m, opt); err != nil {
		return "", err
	}
	s.warnOfChanges(m, opt)
	size := m.Size()
	s.report.Output = &outputReport{out.name, opt.Format.String(), opt.Compression.String(), out.size, sizeOf(m)}
	return fmt.Sprintf("%s, %s, %s to %s (%s, %s) in %s", counted(size.Rows, "row"), counted(size.Columns, "column"),
		counted(size.Nonzeros, "nonzero"), out.name, describe(opt), byteSize(float64(out.size)), s.elapsed()), nil
}

func (s *session) warnOfChanges(m *model.Model, opt writers.Options) {
	renames := writers.Renames(m, opt.Format)
	for _, r := range renames {
		s.report.Renamed = append(s.report.Renamed, renameReport{map[bool]string{true: "column", false: "row"}[r.Column], r.From, r.To})
	}
	if len(renames) > 0 {
		s.warn(fmt.Sprintf("changed %s that a solver would refuse or misread, such as %q to %s; -report lists them",
			counted(len(renames), "name"), renames[0].From, renames[0].To))
	}
	if m.Maximize && opt.Format == writers.MPS {
		s.warn("the model maximises, and CBC and GLPK mishandle OBJSENSE in MPS; give them -format lp")
	}
	pooled, ranges := 0, 0
	for _, r := range m.Rows {
		if r.Kind != model.Constraint && !opt.Sections {
			pooled++
		}
		if r.IsRange() && opt.Format == writers.LP {
			ranges++
		}
	}
	if pooled > 0 {
		s.warn("user cuts and lazy constraints are written as ordinary rows, which every solver reads (" + counted(pooled, "row") + ")")
	}
	if ranges > 0 {
		s.say("the file has " + counted(ranges, "more row") + ", as a range is two rows in LP format")
	}
	if m.Constant != 0 {
		s.say("the file has one more column, fixed to 1, for the objective's constant")
	}
}
