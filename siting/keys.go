package siting

import (
	"cmp"
	"math"
	"slices"

	"github.com/extform/extform/internal/sheet"
)

// keys are two columns that might name the two places of each pair, in the order of the file.
type keys struct {
	a, b *column

	crossing bool // both repeat, and no two lines agree in both
	full     bool // and each label of one meets each label of the other
	regular  bool // and chance would hardly do that to two columns of distances
}

func (k keys) has(c *column) bool { return k.a == c || k.b == c }

func (k keys) both(test func(*column) bool) bool { return test(k.a) && test(k.b) }

func (k keys) either(test func(*column) bool) bool { return test(k.a) || test(k.b) }

// findKeys returns the likeliest keys of the table, were it a list of pairs. It returns several
// if nothing tells them apart. Each step keeps the candidates that pass it, if any do.
func (r *reader) findKeys() []keys {
	in := r.table
	all := in.allKeys()
	for _, role := range []Role{RoleClient, RoleSite} {
		if c := in.toldAs(role); c != nil {
			all = where(all, func(k keys) bool { return k.has(c) })
		}
	}
	all = prefer(all, func(k keys) bool {
		return k.both(func(c *column) bool { return in.named[c] == "" || in.labelScore(c) > 0 })
	})
	if r.within > 0 {
		all = prefer(all, func(k keys) bool {
			return slices.ContainsFunc(in.columns, func(c *column) bool { return !k.has(c) && c.IsNumeric() })
		})
	}
	if slices.ContainsFunc(all, func(k keys) bool { return k.regular }) { // then a column that never repeats is an id of the line
		all = prefer(all, func(k keys) bool { return k.both((*column).Repeats) || in.isHeaded(k) && !k.either(isSerial) })
	}
	all = best(all, r.listScore())
	all = prefer(all, in.isHeaded)
	if len(in.columns) > 3 && !slices.ContainsFunc(all, func(k keys) bool { return k.crossing && in.isPlainTriple(k) }) {
		all = in.withoutRanks(all)
	}
	all = prefer(all, func(k keys) bool { return k.regular })
	all = prefer(all, func(k keys) bool {
		return k.both(func(c *column) bool { return c.Fractions == 0 || c.Padded || c.IsText() })
	})
	all = prefer(all, in.isPlainTriple)
	all = prefer(all, func(k keys) bool { return k.crossing })
	all = prefer(all, func(k keys) bool { return k.full })
	return best(all, func(k keys) int { return in.labelScore(k.a) + in.labelScore(k.b) })
}

func isSerial(c *column) bool { return c.IsSerial() }

// allKeys returns each two columns that could hold labels.
func (in *input) allKeys() (all []keys) {
	columns := where(in.columns, func(c *column) bool {
		if told := in.told[c]; told != "" || len(in.columns) > sheet.MostNarrow {
			return told.isLabel()
		}
		return 2*c.Filled >= len(in.lines)
	})
	for at, a := range columns {
		groups := a.Groups()
		for _, b := range columns[at+1:] {
			k := keys{a: a, b: b}
			k.crossing = a.Repeats() && b.Repeats() && in.differWithin(groups, b)
			if k.crossing {
				k.rate(len(columns))
			}
			all = append(all, k)
		}
	}
	return all
}

// differWithin reports whether the lines of each group differ in c. A line may come twice as a whole.
func (in *input) differWithin(groups [][]int32, c *column) bool {
	type sighting struct{ group, line int32 }
	last := make([]sighting, c.Distinct)
	copies := 0
	for g, lines := range groups {
		for _, i := range lines {
			if c.Codes[i] < 0 {
				continue
			}
			seen := &last[c.Codes[i]]
			if seen.group == int32(g+1) {
				if copies++; !slices.Equal(in.lines[seen.line].Cells, in.lines[i].Cells) || 4*copies > len(in.lines) {
					return false
				}
			}
			*seen = sighting{int32(g + 1), i}
		}
	}
	return true
}

// rate says how regular crossing keys are, which were picked from so many columns.
func (k *keys) rate(columns int) {
	const (
		leastFull    = 6 // lines; two columns of 0 and 1 may well fill a square of four
		leastGrouped = 8
		longOdds     = 4 // as a logarithm
	)
	n, product := len(k.a.Codes), k.a.Distinct*k.b.Distinct
	k.full = product == n || k.a.Distinct == k.b.Distinct && product == n+k.a.Distinct // without the pairs of a place with itself
	// If the columns were independent, so many pairs of lines would agree in both. None does with a chance of e^-expected.
	expected := agreements(k.a) * agreements(k.b) / (float64(n) * float64(n-1) / 2)
	k.regular = k.full && n >= leastFull || expected >= longOdds+2*math.Log(float64(columns)) ||
		n >= leastGrouped && expected >= 1.5 && k.either(isGrouped)
}

// agreements returns how many pairs of lines agree in c.
func agreements(c *column) (pairs float64) {
	before := make([]int32, c.Distinct)
	for _, code := range c.Codes {
		if code >= 0 {
			pairs += float64(before[code])
			before[code]++
		}
	}
	return pairs
}

// isGrouped reports whether the equal cells of c stand together, in runs of two or more on average.
func isGrouped(c *column) bool { return 2*c.Distinct <= len(c.Codes) && slices.IsSorted(c.Codes) }

// isHeaded reports whether the headings of k name the two sides of a pair.
func (in *input) isHeaded(k keys) bool {
	a, b := in.named[k.a], in.named[k.b]
	return a.isLabel() && b.isLabel() && a != b && (in.isStrong(k.a) == in.isStrong(k.b) || !in.hasTwin(k))
}

func (in *input) isStrong(c *column) bool {
	return in.named[c] == RoleClient || in.named[c] == RoleSite
}

// hasTwin reports whether one of k only names the other again, as OriginID might a client.
func (in *input) hasTwin(k keys) bool { return k.a.Repeats() && isAlias(k.a, k.b) }

func isAlias(a, b *column) bool { return a == b || a.Determines(b) && b.Determines(a) }

// isPlainTriple reports whether k are the first two of just three columns, not counting an
// index before them, or weights and costs after them.
func (in *input) isPlainTriple(k keys) bool {
	columns := in.columns[count(isCounter(in.columns[0])):]
	return len(columns) >= 3 && k.a == columns[0] && k.b == columns[1] &&
		!slices.ContainsFunc(columns[3:], func(c *column) bool { return !in.named[c].isFact() })
}

// withoutRanks drops the keys of which one ranks the lines of the other, if crossing ones remain.
func (in *input) withoutRanks(all []keys) []keys {
	const mostChecked = 200 // more candidates come only from a matrix
	if len(all) == 1 || len(all) > mostChecked {
		return all
	}
	rest := where(all, func(k keys) bool { return !in.ranks(k.a, k.b) && !in.ranks(k.b, k.a) })
	if slices.ContainsFunc(rest, func(k keys) bool { return k.crossing }) {
		return rest
	}
	return all
}

// ranks reports whether c numbers the lines of each label of key from the nearest on: in each
// group it counts from 0 or 1, and some column of measures never falls as it does.
func (in *input) ranks(c, key *column) bool {
	if c.Numbers < len(c.Codes) || c.Fractions > 0 || c.Least < 0 || c.Least > 1 || !key.Repeats() || in.named[c].isLabel() {
		return false
	}
	groups := key.Groups()
	for _, lines := range groups {
		slices.SortFunc(lines, func(i, j int32) int { return cmp.Compare(c.Values[i], c.Values[j]) })
		for k, i := range lines {
			if tied := k > 0 && c.Values[i] == c.Values[lines[k-1]]; !tied && c.Values[i] != c.Least+float64(k) {
				return false
			}
		}
	}
	return slices.ContainsFunc(in.columns, func(measure *column) bool {
		return measure != c && measure.IsNumeric() && !measure.IsSerial() && !key.Determines(measure) && !c.Determines(measure) &&
			!slices.ContainsFunc(groups, func(lines []int32) bool {
				return !slices.IsSortedFunc(lines, func(i, j int32) int { return cmp.Compare(measure.Values[i], measure.Values[j]) })
			})
	})
}

// settleKeys returns the one reading that remains of these. Several may, if they differ only
// in which of its names they give a place.
func (in *input) settleKeys(all []keys) (keys, error) {
	k := all[0]
	isHeadedAsLabels := func(c *column) bool { return in.labelScore(c) > 0 && in.labelScore(c) != looksLikeText }
	sameNames := func(a, b *column) bool {
		return a == b || isAlias(a, b) && (isHeadedAsLabels(a) && isHeadedAsLabels(b) || slices.Equal(a.Values, b.Values))
	}
	agree := !slices.ContainsFunc(all, func(other keys) bool {
		isSame := sameNames(k.a, other.a) && sameNames(k.b, other.b) || sameNames(k.a, other.b) && sameNames(k.b, other.a)
		return !isSame
	})
	if agree && (k.crossing || len(in.columns) <= 3 || in.isPlainTriple(k) || k.both(func(c *column) bool { return in.labelScore(c) > 0 })) {
		return k, nil
	}
	var readings []reading
	for _, k := range all {
		readings = append(readings, in.asPairs(k.a, k.b), in.asPairs(k.b, k.a))
	}
	return k, in.ask("the lines are pairs, but it is not clear which columns name the client and the site", readings...)
}

func (in *input) asPairs(client, site *column) reading {
	return reading{flags: in.flag(RoleClient, client) + " " + in.flag(RoleSite, site)}
}
