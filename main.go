// Extform writes bounded-pitch extended formulations of set covering problems,
// and small-coefficient knapsack cuts, as MPS or CPLEX-LP files.
//
// Run "extform -help", or see README.md.
package main

import (
	"os"

	"github.com/extform/extform/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:])) }
