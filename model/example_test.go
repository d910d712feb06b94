package model_test

import (
	"fmt"
	"log"
	"os"

	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

func ExampleModel() {
	m := &model.Model{Name: "shop", Objective: "profit", Maximize: true}
	open := m.AddColumn(model.Binary("open", -5))
	sales := m.AddColumn(model.Continuous("sales", 1.5))
	m.AddRow(model.AtMost("capacity", 0), []int32{sales, open}, []float64{1, -10})

	if err := writers.Write(os.Stdout, m, writers.Options{Format: writers.LP}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ Problem: shop
	// Maximize
	//  profit: - 5 open + 1.5 sales
	// Subject To
	//  capacity: sales - 10 open <= 0
	// Binary
	//  open
	// End
}

// The block below is the row k1: x - y7_1 - y7_2 = 0.
func ExampleBlock() {
	m := &model.Model{}
	x := m.AddColumn(model.Binary("x", 1))

	b := &model.Block{}
	b.BeginColumns('y', b.Extend(0, 7))
	y1, y2 := b.AddColumn(1), b.AddColumn(2)
	b.BeginRows('k', 0, model.Equal, 0)
	b.AddRow(1, model.Minus(y1), model.Minus(y2))
	b.AddLink(model.Plus(x))
	m.Blocks = append(m.Blocks, b)

	fmt.Printf("%+v, ending in %s\n", m.Size(), b.Columns().AppendName(nil, int(y2)))
	// Output: {Rows:1 Columns:3 Nonzeros:3}, ending in y7_2
}
