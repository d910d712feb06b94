package cli

import (
	"encoding/json"
	"io"
	"math"

	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/model"
)

// A report is what -report writes. Its keys are a promise: docs/commands.md lists
// them, and none may change or go.
type report struct {
	Command  string         `json:"command"`
	Input    inputReport    `json:"input"`
	Table    *tableReport   `json:"table,omitempty"`
	Output   *outputReport  `json:"output,omitempty"`
	Lift     *liftReport    `json:"lift,omitempty"`
	Level    *levelReport   `json:"level,omitempty"`
	Size     *sizeReport    `json:"size,omitempty"`
	Branch   *manifest      `json:"branch,omitempty"`
	Knapsep  *knapsepReport `json:"knapsep,omitempty"`
	Tighten  *tightenReport `json:"tighten,omitempty"`
	Solve    *solveReport   `json:"solve,omitempty"`
	Locate   *locateReport  `json:"locate,omitempty"`
	Check    *checkReport   `json:"check,omitempty"`
	Proof    *proofReport   `json:"proof,omitempty"`
	Renamed  []renameReport `json:"renamed,omitempty"`
	Warnings []string       `json:"warnings"`

	file *outputs.File // nil unless -report was given
}

// A number is a computed value. JSON has no infinity, so one that has overflowed is null.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	switch v := float64(n); {
	case !isFinite(v):
		return []byte("null"), nil
	case v == 0:
		return []byte("0"), nil // and never -0
	default:
		return json.Marshal(v)
	}
}

func isFinite(v float64) bool { return !math.IsInf(v, 0) && !math.IsNaN(v) }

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

func writeJSON[T *report | *manifest](w io.Writer, value T) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(value)
}

// startReport is the first step of a command. It creates the file for the report, if one was asked for.
func (o commonOptions) startReport(files *outputs.Set, command string) (*report, error) {
	file, err := files.Create(o.reportPath)
	return &report{Command: command, file: file}, err
}

// finish is the last step of a command. It writes the report, gives all files their
// names and prints the summary.
func (r *report) finish(p process, summary ...string) error {
	if r.file != nil {
		p.console.ClearStatus()
		r.Warnings = append([]string{}, p.console.Warnings()...)
		if err := writeJSON(r.file, r); err != nil {
			return err
		}
	}
	if err := p.files.Commit(); err != nil {
		return err
	}
	for _, line := range summary {
		p.console.Say(line)
	}
	return nil
}

// columnNames lists columns by name. No columns give an empty list in JSON, not null.
func columnNames[T int | int32](m *model.Model, columns []T) []string {
	names := make([]string, len(columns))
	for k, j := range columns {
		names[k] = m.Columns[j].Name
	}
	return names
}
