// Package record holds the proof of a bound as a value.
//
// A record is a tree. Each node has the bounds of its parent, and narrows them. An inner node
// fixes columns or branches on one, and a leaf has multipliers for rows and cuts. A proof without
// branching is a single leaf. The search builds a record, [Replay] says what it proves, and a
// certificate is the same record in exact numbers.
//
// A record is about a model that minimises. Its root has the bounds of the columns, and those that
// rows of one column give them.
package record

import (
	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/internal/precise"
	"github.com/extform/extform/model"
)

// A Node proves a bound for the solutions that reach it. Its fields apply in their order, and each
// may be missing. A nil Node proves nothing.
type Node struct {
	// Implied lists rows that narrow the bounds of their columns, one row after the other: a column
	// has to make up what the others lack at their best. That may show that the node is empty.
	Implied []int32

	// Assumed lists the fixings that cuts in this node and below it rest on. The bounds have to
	// imply them by now.
	Assumed []Fixing

	// Duals give a bound for the whole node.
	Duals *Duals

	// Fixed lists integer columns that the reduced costs of Duals keep from passing a value. The
	// solutions in which one of them does pass it get the bound of Duals, plus that reduced cost.
	// The other solutions go on to the children.
	Fixed []Fixing

	// Children has one node for all those solutions, or two if Branch splits them.
	Children []*Node
	Branch   Branch
}

// A Fixing gives a column a value.
type Fixing struct {
	Column int32
	Value  float64
}

// A Branch sends the solutions in which an integer column is at most the whole number Floor to the
// first child, and the others to the second.
type Branch struct {
	Column int32
	Floor  float64
}

// Duals are multipliers for rows and cuts. A positive one leans on the lower side of its row, and
// a negative one on the upper side.
type Duals struct {
	Rows []RowDual
	Cuts []CutDual

	// Ray is set if the multiples add up to a row that no point of the node satisfies. Otherwise
	// they add up to the objective, but for the reduced costs.
	Ray bool
}

// A RowDual is the multiplier of a row of the model.
type RowDual struct {
	Row   int32
	Value precise.Sum
}

// A CutDual is the multiplier of a cut.
type CutDual struct {
	Cut   *Cut
	Value precise.Sum
}

// A Cut is an inequality that a separator has proved in integers.
type Cut struct {
	model.Inequality
	Reason Reason // a certificate leaves out a cut that has none
}

// A Reason says why a cut holds. It is a [*Cover] or a [Knapsack].
type Reason interface {
	// Kind returns the word for such cuts, as in "3 covering cuts".
	Kind() string
}

// A Knapsack is the reason of a cut that all whole points of one row satisfy, within the bounds of the columns.
type Knapsack struct{ Row int32 }

// Kind returns "knapsack".
func (Knapsack) Kind() string { return "knapsack" }

// A Cover is the reason of a cut that every cover of some covering rows satisfies.
type Cover struct {
	// OnLiterals is the cut before 1 - x was put in for each complement. Its Columns are literals:
	// j stands for column j, and n + j for its complement. No coefficient is negative.
	OnLiterals model.Inequality

	// Rows are places in From. Each of those covering rows follows from its row of the model, within
	// the bounds of the nodes that use the cut.
	From *covering.Rows
	Rows []int32
}

// Kind returns "covering".
func (*Cover) Kind() string { return "covering" }

// KnapsackCuts returns the cuts for inequalities that each follow from their Row.
func KnapsackCuts(inequalities []model.Inequality) []*Cut {
	cuts := make([]*Cut, len(inequalities))
	for k, inequality := range inequalities {
		cuts[k] = &Cut{inequality, Knapsack{int32(inequality.Row)}}
	}
	return cuts
}

// Inequalities returns the cuts without their reasons.
func Inequalities(cuts []*Cut) (inequalities []model.Inequality) {
	for _, cut := range cuts {
		inequalities = append(inequalities, cut.Inequality)
	}
	return inequalities
}
