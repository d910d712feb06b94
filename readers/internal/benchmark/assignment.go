package benchmark

import (
	"slices"

	"github.com/extform/extform/model"
)

// gapSense is the notice for a gap file that starts with a count, as those of
// OR-Library do. Nothing in such a file gives the sense.
const gapSense = "a gap file does not state its sense, and is minimised; OR-Library's gap1 to gap12 are meant to be maximised, " +
	"so for those convert the file to LP format and change Minimize to Maximize"

// gap reads: the number of problems, unless there is just one; for each its
// agents and jobs, the costs and the weights agent by agent, and the capacities.
func (t *numberText) gap(problem int) (m *model.Model, problems int) {
	problems = 1
	if t.countsProblems() {
		problems = t.count("problems", 1)
	}
	for k := 1; k <= problems && t.err == nil; k++ {
		agents, jobs := t.count("agents", 1), t.count("jobs", 1)
		costs := t.take(float64(agents)*float64(jobs), "costs", k)
		weights := t.take(float64(agents)*float64(jobs), "weights", k)
		capacities := t.take(float64(agents), "capacities", k)
		if k == problem && t.book(numberedBytes(len(costs), agents+jobs, 2*len(costs))) {
			m = assignment(costs, weights, capacities)
		}
	}
	return m, problems
}

// countsProblems reports whether a gap file starts with a number of problems. The
// first lines show that, or else the amount of numbers does.
func (t *numberText) countsProblems() bool {
	switch first := len(t.lineAt(0)); {
	case first == 2:
		return false
	case len(t.values) < 2, first == 1 && len(t.lineAt(1)) == 2:
		return true
	}
	agents, jobs := t.values[0], t.values[1]
	return float64(len(t.values)) != 2+2*agents*jobs+agents
}

// assignment returns the model with a column for each agent and job, agent by
// agent. A row for each agent holds its capacity, and then a row for each job
// gives it to one agent.
func assignment(costs, weights, capacities []float64) *model.Model {
	m, jobs := numbered(costs), len(costs)/len(capacities)
	reserve(m, len(capacities)+jobs, 2*len(costs))
	for i, capacity := range capacities {
		addCapacity(m, i*jobs, weights[i*jobs:][:jobs], capacity)
	}
	index := make([]int32, len(capacities))
	for j := range jobs {
		for i := range index {
			index[i] = int32(i*jobs + j)
		}
		m.AddRow(model.Exactly(rowName(len(m.Rows)), 1), index, nil)
	}
	return m
}

// tooDenseForSCP reports whether a file with a header of rows and columns has more
// numbers than scp has room for, or would repeat several columns in its first
// row. The costs of a gap file do that.
func (t *numberText) tooDenseForSCP() bool {
	rows, columns, size := t.values[0], t.values[1], float64(len(t.values))
	if columns < 1 || 3+columns > size {
		return false
	}
	rest := t.values[2+int(columns):]
	row := slices.Clone(rest[1:][:int(min(max(rest[0], 0), float64(len(rest)-1)))])
	slices.Sort(row)
	return size > 2+columns+rows*(columns+1) || len(row)-len(slices.Compact(row)) > 1
}
