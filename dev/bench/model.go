//go:build linux

package main

import (
	"errors"
	"flag"
	"os"
	"strings"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/model"
)

// writeModel writes one of the project's own models to a file.
func writeModel(flags *flag.FlagSet) func(*bench) {
	kind := flags.String("kind", "", "the `kind` of a seeded model: "+strings.Join(generate.Kinds(), ", "))
	size := flags.Int("size", 2000, "the sites of a seeded model")
	seed := flags.Uint64("seed", 1, "the seed of a seeded model")
	city := flags.String("city", "", "the `file` of a city, in place of -kind")
	sites := flags.Int("sites", 0, "the most sites that a city may open; 0 asks for the fewest that serve everyone")
	metres := flags.Float64("metres", 400, "how far a site reaches in a city")
	out := flags.String("o", "", "the `file` to write: LP if its name ends in .lp, and otherwise MPS")
	return func(b *bench) {
		var m *model.Model
		var err error
		switch {
		case *out == "" || (*kind == "") == (*city == ""):
			err = errors.New("want -o, and either -kind or -city")
		case *kind != "":
			m, err = generate.Model(*kind, *size, *seed)
		default:
			m, err = cityModel(*city, *sites, *metres)
		}
		b.fail(err)
		if err == nil {
			b.saveModel(*out, m)
		}
	}
}

func cityModel(path string, sites int, metres float64) (*model.Model, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return generate.City(string(text), sites, metres)
}
