package extform_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/readers"
)

func ExampleNewPlan() {
	triangle, err := readers.Read(strings.NewReader("p hs 3 3\n1 2\n2 3\n1 3\n"), readers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := extform.NewPlan(triangle.Model, extform.Options{Level: 2, Form: extform.Pitch})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("planned", plan.Nonzeros, "nonzeros")

	lifted, err := plan.Build(nil) // ready for writers.Write
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("built %+v\n", lifted.Size())
	// Output:
	// planned 21 nonzeros
	// built {Rows:9 Columns:8 Nonzeros:21}
}
