package knapsep_test

import (
	"fmt"
	"log"

	"github.com/extform/extform/knapsep"
)

func ExampleKnapsack_Separate() {
	k := knapsep.Knapsack{Weights: []int64{10, 10, 5, 6, 7}, Demand: 10}
	y := []float64{0.2, 0.1, 0.4, 0.4, 0.4}
	cuts, _, err := k.Separate(y, knapsep.Options{P: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range cuts {
		fmt.Printf("%v·x ≥ %d is violated by %.1f\n", c.Coefficients, c.RHS, c.Violation(y))
	}
	// Output: [2 2 1 1 1]·x ≥ 2 is violated by 0.2
}
