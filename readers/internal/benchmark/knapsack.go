package benchmark

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// packing returns the model that maximises profit under one ≤ row per capacity.
// weights holds those rows end to end.
func packing(profits, weights, capacities []float64) *model.Model {
	m := numbered(profits)
	m.Maximize = true
	reserve(m, len(capacities), len(weights))
	for i, capacity := range capacities {
		addCapacity(m, 0, weights[i*len(profits):][:len(profits)], capacity)
	}
	return m
}

// addCapacity adds a ≤ row whose weights are those of the columns from first on.
func addCapacity(m *model.Model, first int, weights []float64, capacity float64) {
	index, value := make([]int32, 0, len(weights)), make([]float64, 0, len(weights))
	for j, w := range weights {
		if w != 0 {
			index, value = append(index, int32(first+j)), append(value, w)
		}
	}
	m.AddRow(model.AtMost(rowName(len(m.Rows)), capacity), index, value)
}

// itemBytes is the memory for an item of a single knapsack.
var itemBytes = 2*source.Growth*8 + numberedBytes(1, 0, 1)

// kp reads: items, capacity; a line per item with its profit and weight; perhaps
// a line with a 0/1 solution.
func (t *numberText) kp() *model.Model {
	n, capacity := t.count("items", 1), t.value(subject{text: "the capacity"})
	t.endLine(subject{text: "the capacity"})
	var profits, weights []float64
	for j := 1; j <= n && t.book(itemBytes); j++ {
		if t.restOfLine() == 1 {
			t.failAt(t.at, fmt.Sprintf("item %d has one number, want its profit and its weight", j))
		}
		profits = source.Push(profits, t.value(subject{"the profit of item", j}))
		weights = source.Push(weights, t.value(subject{"the weight of item", j}))
		t.endLine(subject{"the weight of item", j})
	}
	if t.err != nil {
		return nil
	}
	if t.restOfLine() == n && !slices.ContainsFunc(t.values[t.at:][:n], func(v float64) bool { return v != 0 && v != 1 }) {
		t.at += n
	}
	return packing(profits, weights, []float64{capacity})
}

// mknap reads: a line with the number of problems, unless there is just one; for
// each a line of items, rows and optimum, then profits, rows and capacities.
func (t *numberText) mknap(problem int) (m *model.Model, problems int) {
	problems = 1
	if t.restOfLine() == 1 {
		problems = t.count("problems", 1)
	}
	for k := 1; k <= problems && t.err == nil; k++ {
		n, rows := t.count("items", 1), t.count("rows", 1)
		t.value(subject{"the optimum of problem", k})
		t.endLine(subject{"the header of problem", k})
		profits := t.take(float64(n), "profits", k)
		weights := t.take(float64(n)*float64(rows), "weights", k)
		capacities := t.take(float64(rows), "capacities", k)
		if k == problem && t.book(numberedBytes(n, rows, len(weights))) {
			m = packing(profits, weights, capacities)
		}
	}
	return m, problems
}

// A pisingerBlock is one problem of a collection: a name; lines "n", "c", "z" and
// "time", each with a number; lines "i,profit,weight,x"; a line of dashes.
type pisingerBlock struct {
	name             string
	items            int
	capacity         []float64 // empty until it is read
	profits, weights []float64
}

func readPisinger(src *source.File, problem int) (*Result, error) {
	res := &Result{Layout: Pisinger}
	var b pisingerBlock
	most := 0 // items in a problem
	var fields [][]byte
	for src.Next() {
		line := Unquoted(src.Text)
		fields = scan.Split(fields[:0], line)
		if len(fields) == 0 || line[0] == '#' || bytes.HasPrefix(line, []byte("--")) {
			continue
		}
		if err := b.add(src, line, fields); err != nil {
			return nil, src.Fault(err.Error())
		}
		if len(b.profits) > most { // each problem takes the room of the one before
			most = len(b.profits)
			if !src.Book(2 * itemBytes) { // as much again for the garbage of the lines
				return nil, src.Err
			}
		}
		if b.items > 0 && len(b.profits) == b.items {
			res.Problems++
			if res.Problems == problem {
				res.Model = packing(b.profits, b.weights, b.capacity)
				res.Model.Name = b.name
			}
			b = pisingerBlock{profits: b.profits[:0], weights: b.weights[:0]}
		}
	}
	if b.items > 0 || b.name != "" || res.Problems == 0 {
		return nil, src.Fault(fmt.Sprintf("the file ends before item %d of problem %d", len(b.profits)+1, res.Problems+1))
	}
	return res, nil
}

// Unquoted undoes what a spreadsheet does to a line: it quotes cells, and pads short
// lines with separators.
func Unquoted(line []byte) []byte {
	if bytes.IndexByte(line, '"') >= 0 {
		line = bytes.ReplaceAll(line, []byte(`"`), nil)
	}
	return bytes.Trim(line, " \t\r\x1a,;")
}

func (b *pisingerBlock) add(src *source.File, line []byte, fields [][]byte) error {
	keyed := func(key string) bool { return len(fields) == 2 && scan.Is(fields[0], key) && len(b.profits) == 0 }
	switch {
	case keyed("n"):
		n, err := scan.Number(fields[1])
		if err != nil || n < 1 || n >= math.MaxInt32 || n != math.Trunc(n) {
			return fmt.Errorf("the number of items is %s, want a whole number from 1 to %d", scan.Quote(fields[1]), math.MaxInt32-1)
		}
		b.items = int(n)
	case keyed("c"):
		c, err := src.Number(fields[1])
		b.capacity = []float64{c}
		return err
	case keyed("z"), keyed("time"):
	case b.items == 0 && !scan.LooksNumeric(fields[0]):
		b.name = string(line)
	case b.items == 0 || len(b.capacity) == 0:
		return fmt.Errorf(`found %s, want a problem's name and its "n" and "c" lines`, scan.Quote(line))
	default:
		return b.addItem(src, line)
	}
	return nil
}

func (b *pisingerBlock) addItem(src *source.File, line []byte) error {
	separator := []byte(",")
	for _, other := range [][]byte{{'\t'}, {';'}} {
		if bytes.Contains(line, other) {
			separator = other
		}
	}
	var v [4]float64
	fields := bytes.SplitN(line, separator, len(v)+1)
	if len(fields) != len(v) {
		return fmt.Errorf("found %s, want item %d as index,profit,weight,x", scan.Quote(line), len(b.profits)+1)
	}
	for k, field := range fields {
		var err error
		v[k], err = src.Number(bytes.TrimSpace(field))
		if err != nil {
			return err
		}
	}
	if v[0] != float64(len(b.profits)+1) {
		return fmt.Errorf("found item %v, want item %d", v[0], len(b.profits)+1)
	}
	b.profits, b.weights = source.Push(b.profits, v[1]), source.Push(b.weights, v[2])
	return nil
}
