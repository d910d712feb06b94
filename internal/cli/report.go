package cli

import (
	"encoding/json"
	"io"

	"github.com/extform/extform/model"
)

// A report is what -report writes. Its keys are a promise: docs/commands.md lists
// them, and none may change or go.
type report struct {
	Command  string         `json:"command"`
	Input    inputReport    `json:"input"`
	Output   *outputReport  `json:"output,omitempty"`
	Lift     *liftReport    `json:"lift,omitempty"`
	Size     *sizeReport    `json:"size,omitempty"`
	Branch   *manifest      `json:"branch,omitempty"`
	Knapsep  *knapsepReport `json:"knapsep,omitempty"`
	Check    *checkReport   `json:"check,omitempty"`
	Renamed  []renameReport `json:"renamed,omitempty"`
	Warnings []string       `json:"warnings"`
}

type matrixSize struct {
	Rows     float64 `json:"rows"`
	Columns  float64 `json:"columns"`
	Nonzeros float64 `json:"nonzeros"`
}

func sizeOf(m *model.Model) matrixSize {
	s := m.Size()
	return matrixSize{float64(s.Rows), float64(s.Columns), float64(s.Nonzeros)}
}

type inputReport struct {
	File   string `json:"file"`
	Layout string `json:"layout"`
	matrixSize
}

type outputReport struct {
	File        string `json:"file"`
	Format      string `json:"format"`
	Compression string `json:"compression"`
	Bytes       int64  `json:"bytes"`
	matrixSize
}

type renameReport struct {
	Kind string `json:"kind"`
	From string `json:"from"`
	To   string `json:"to"`
}

func newEncoder(w io.Writer) *json.Encoder {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e
}

// finish writes the report, if one was asked for, gives all files their names and
// prints the summary.
func (s *session) finish(reportFile *output, summary ...string) error {
	if reportFile != nil {
		if err := newEncoder(reportFile).Encode(s.report); err != nil {
			return err
		}
	}
	if err := s.outputs.commit(); err != nil {
		return err
	}
	for _, line := range summary {
		s.say(line)
	}
	return nil
}

// begin checks the flags that were read, and opens the report.
func (s *session) begin(f *flagValues, in input) (reportFile *output, err error) {
	if f.err != nil {
		return nil, f.err
	}
	s.outputs.protect(in)
	return s.outputs.create(f.String("report"))
}
