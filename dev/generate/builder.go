package generate

import (
	"fmt"

	"github.com/extform/extform/model"
)

// A term is a multiple of a 0/1 column. The column xj opens site j, and yi says that client i is served.
type term struct {
	value  float64
	letter byte
	number int32
}

// weighted returns the sum of the columns with this letter, each times its value.
func weighted(letter byte, values []float64) []term {
	terms := make([]term, len(values))
	for j, value := range values {
		terms[j] = term{value, letter, int32(j)}
	}
	return terms
}

// opened returns the number of open sites in a set.
func opened(set []int32) []term {
	terms := make([]term, len(set))
	for k, j := range set {
		terms[k] = term{1, 'x', j}
	}
	return terms
}

// allOpened returns the number of open sites among all n.
func allOpened(n int) []term { return weighted('x', repeat(1, n)) }

// A builder makes a model as the reader of an LP file does, with the columns in the order in
// which they first occur.
type builder struct {
	*model.Model
	index map[string]int32
}

func minimize(objective []term) builder {
	b := builder{&model.Model{Objective: "goal"}, map[string]int32{}}
	for _, t := range objective {
		j := b.column(t)
		b.Columns[j].Cost = t.value
	}
	return b
}

func maximize(objective []term) builder {
	b := minimize(objective)
	b.Maximize = true
	return b
}

func (b builder) column(t term) int32 {
	name := fmt.Sprintf("%c%d", t.letter, t.number)
	j, known := b.index[name]
	if !known {
		j = b.AddColumn(model.Binary(name, 0))
		b.index[name] = j
	}
	return j
}

// add appends a row, which sense makes from a name and the right-hand side.
func (b builder) add(terms []term, sense func(string, float64) model.Row, rhs float64) {
	columns, values := make([]int32, len(terms)), make([]float64, len(terms))
	for k, t := range terms {
		columns[k], values[k] = b.column(t), t.value
	}
	b.AddRow(sense(fmt.Sprint("r", len(b.Rows)), rhs), columns, values)
}

// addEach appends a row on the number of open sites in each set.
func (b builder) addEach(sets [][]int32, sense func(string, float64) model.Row, rhs float64) {
	for _, set := range sets {
		b.add(opened(set), sense, rhs)
	}
}

// addClients asks for so many open sites in the set of each client, and for one more if its column y is 1.
func (b builder) addClients(sets [][]int32, always float64) {
	for i, set := range sets {
		b.add(append(opened(set), term{-1, 'y', int32(i)}), model.AtLeast, always)
	}
}
