package cli

import (
	"path/filepath"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/writers"
)

// export writes the level-π formulation.
func (s *session) export(f *flagValues) error {
	in, opt, enc := f.input(), f.liftOptions(), f.encoding(f.outputPath())
	reportFile, err := s.begin(f, in)
	if err != nil {
		return err
	}
	var out, dec, spy *output
	if !f.Bool("dry-run") {
		if out, err = s.createFile(f.outputPath(), enc.Compression != writers.Plain); err != nil {
			return err
		}
		if dec, err = s.outputs.create(f.String("dec")); err != nil {
			return err
		}
		if spy, err = s.createFile(f.String("spy"), true); err != nil {
			return err
		}
	}

	m, point, err := s.read(in)
	if err != nil {
		return err
	}
	if opt.Point = point; opt.Level > 1 {
		if m, opt.Point, err = withCovers(m, point); err != nil {
			return s.inputError(err)
		}
	}
	plan, err := extform.NewPlan(m, opt)
	if err != nil {
		return s.inputError(err)
	}
	size := &sizeReport{Exact: true}
	size.add(plan, m, enc)
	s.report.Lift = newLiftReport(plan, opt)
	s.explain(plan, opt)
	tooLarge := size.check(opt)
	if f.Bool("dry-run") {
		return s.dryRun(reportFile, size, enc, tooLarge, lifted(plan, opt))
	}
	if tooLarge != nil {
		return refusal(tooLarge, f, opt, float64(opt.MaxNonzeros-m.Size().Nonzeros))
	}

	expectMemory(size.MemoryBytes)
	if m, err = plan.Build(s.progress("building")); err != nil {
		return err
	}
	written, err := s.writeModel(out, m, enc)
	if err == nil && dec != nil {
		enc.Compression = compressionOf[filepath.Ext(dec.name)]
		err = writers.WriteDec(dec, m, enc)
	}
	if err == nil && spy != nil {
		err = writers.WriteSpy(spy, m)
	}
	if err != nil {
		return err
	}
	return s.finish(reportFile, lifted(plan, opt)+"; wrote "+written)
}

// dryRun prints the sizes, unless the report takes their place on standard output.
func (s *session) dryRun(reportFile *output, size *sizeReport, enc writers.Options, tooLarge error, summary string) error {
	if s.report.Size = size; tooLarge != nil {
		s.warn("this would be refused: " + tooLarge.Error())
	}
	if !s.outputs.usesStdout() {
		if err := size.print(enc); err != nil {
			return err
		}
	}
	return s.finish(reportFile, summary+"; a dry run, so no model was written")
}
