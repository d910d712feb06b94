// Package generate makes the project's own models, for tests and benchmarks: seeded models of
// places in a square, and covering models on the blocks of a city.
package generate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/extform/extform/model"
)

// A kind makes a model with about n sites and about n clients.
type kind func(r *twister, n int) *model.Model

var kinds = map[string]kind{
	"sites": sites, "wsites": weightedSites, "disk": disk, "streets": streets,
	"maxcover": maxCover, "maxcover-loose": looseMaxCover, "partial": partial, "penalty": penalty,
	"twice": twice, "backup": backup, "apart": apart, "quota": quota, "spacing": spacing, "packing": packing,
}

// Kinds returns the kinds that [Model] knows, in alphabetical order.
func Kinds() []string { return slices.Sorted(maps.Keys(kinds)) }

// Model returns the model of a kind with n sites. The same arguments give the same model.
func Model(kind string, n int, seed uint64) (*model.Model, error) {
	build := kinds[kind]
	if build == nil {
		return nil, fmt.Errorf("there is no kind %q, want one of %s", kind, strings.Join(Kinds(), ", "))
	}
	if n < 1 {
		return nil, fmt.Errorf("the size is %d, want at least 1", n)
	}
	return build(newTwister(seed), n), nil
}
