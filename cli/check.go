package cli

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/verdict"
)

func init() {
	register(command{
		name:    "check",
		summary: "tell whether an inequality is valid for a model, and its pitch",
		usage:   "extform check [flags] FILE INEQUALITY",
		description: `Tells whether every solution of the model in FILE satisfies INEQUALITY. The verdict is valid,
invalid or undecided, and the exit status is 0 for all three. If it is invalid, a counterexample follows.

   extform check examples/cycle5.scp "x1 + x2 + x3 + x4 + x5 >= 3"
   extform check -row staff examples/depots.lp "open[north] + open[west] <= 1"`,
		flags: append([]cli.Flag{text("row", "check against the row `NAME` alone, as a knapsack")}, commonFlags()...),
		parse: parseCheck,
	})
}

type checkOptions struct {
	commonOptions
	inequality string
	oneRow     bool
	row        string
}

func parseCheck(line *commandLine) job {
	operands := line.exactly(2, "a FILE and an INEQUALITY in quotes")
	return checkOptions{parseCommon(line, operands[0]), operands[1], line.IsSet("row"), line.String("row")}
}

func (o checkOptions) run(p process) error {
	rep, err := o.startReport(p.files, "check")
	if err != nil {
		return err
	}
	in, err := o.read(p.console, rep)
	if err != nil {
		return err
	}
	m := in.model
	if o.oneRow {
		m, err = verdict.OnlyRow(m, o.row)
		if err != nil {
			return in.fault(err)
		}
	}
	values, rhs, err := readers.ReadInequality(o.inequality, m)
	if err != nil {
		return usageError(err.Error())
	}
	q, err := verdict.Scale(m, values, rhs)
	if err != nil {
		return usageError(err.Error())
	}
	result, err := verdict.Check(m, q)
	if err != nil {
		return in.fault(err)
	}
	rep.Check = newCheckReport(m, q, result)
	if err := printResult(p, rep.Check.text()); err != nil {
		return err
	}
	return rep.finish(p)
}

type checkReport struct {
	Inequality     string          `json:"inequality"`
	Pitch          *int            `json:"pitch"`
	Verdict        string          `json:"verdict"`
	Reason         string          `json:"reason,omitempty"`
	Counterexample []string        `json:"counterexample,omitzero"`
	Knapsack       *knapsackReport `json:"knapsack,omitempty"`
}

// A knapsackReport describes an inequality on the items of a knapsack.
type knapsackReport struct {
	Complemented []string      `json:"complemented,omitempty"`
	Classes      []classReport `json:"classes"`
	Signature    *int64        `json:"signature"`
	// DominatedBy is an inequality, "none" or "undecided". It is empty unless the verdict is valid.
	DominatedBy string `json:"dominated_by,omitempty"`
}

type classReport struct {
	Coefficient int64    `json:"coefficient"`
	Drag        []string `json:"drag"`
	Leaders     []string `json:"leaders"`
	Lightest    string   `json:"lightest"`
}

func newCheckReport(m *model.Model, q model.Inequality, result verdict.Result) *checkReport {
	r := &checkReport{Inequality: verdict.Format(m, q), Pitch: result.Pitch, Verdict: result.Status.String(), Reason: result.Reason}
	if result.Status == verdict.Invalid {
		r.Counterexample = columnNames(m, result.Counterexample)
	}
	if result.Knapsack != nil {
		r.Knapsack = newKnapsackReport(m, result.Knapsack, result.Status)
	}
	return r
}

func newKnapsackReport(m *model.Model, k *verdict.Knapsack, status verdict.Status) *knapsackReport {
	r := &knapsackReport{Complemented: columnNames(m, k.Complemented), Classes: []classReport{}, Signature: k.Signature}
	for _, c := range k.Classes {
		r.Classes = append(r.Classes, classReport{c.Coefficient, columnNames(m, c.Drag), columnNames(m, c.Leaders), m.Columns[c.Lightest].Name})
	}
	switch {
	case k.DominatedBy != nil:
		r.DominatedBy = verdict.Format(m, *k.DominatedBy)
	case k.Undominated:
		r.DominatedBy = "none"
	case status == verdict.Valid:
		r.DominatedBy = verdict.Undecided.String()
	}
	return r
}

// text returns the report as people read it.
func (r *checkReport) text() string {
	var b strings.Builder
	line := func(key, value string) {
		if value != "" {
			fmt.Fprintf(&b, "%-15s %s\n", key, value)
		}
	}
	line("inequality", r.Inequality)
	if r.Pitch != nil {
		line("pitch", strconv.Itoa(*r.Pitch))
	} else {
		line("pitch", "none")
	}
	line("verdict", r.Verdict)
	line("reason", r.Reason)
	if len(r.Counterexample) > 0 {
		line("counterexample", strings.Join(r.Counterexample, " = ")+" = 1, all other binary columns 0")
	} else if r.Counterexample != nil {
		line("counterexample", "all binary columns 0")
	}
	if r.Knapsack != nil {
		r.Knapsack.lines(line)
	}
	return b.String()
}

func (r *knapsackReport) lines(line func(key, value string)) {
	line("complemented", listed(r.Complemented))
	for _, c := range r.Classes {
		line(fmt.Sprintf("drag of %d", c.Coefficient), cmp.Or(strings.Join(c.Drag, ", "), "empty"))
	}
	if r.Signature != nil {
		line("signature", strconv.FormatInt(*r.Signature, 10))
	} else {
		line("signature", verdict.Undecided.String())
	}
	line("dominated by", r.DominatedBy)
}
