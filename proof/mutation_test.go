package proof_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
	"github.com/extform/extform/tighten"
)

// A sample is a true certificate with its model, whose optimum is known in another way.
type sample struct {
	model   *model.Model
	text    string
	optimum *big.Rat
}

// samples returns the examples, and what tighten writes for some random models.
func samples(t testing.TB) (all []sample) {
	for _, e := range examples {
		all = append(all, sample{testkit.Parse(t, e.model), testdata(t, e.name), big.NewRat(e.optimum, 1)})
	}
	for seed := uint64(0); len(all) < 20; seed++ {
		m := testkit.RandomCovering(rand.New(rand.NewPCG(seed, 26)), false)
		r, err := tighten.Run(t.Context(), m, tighten.Options{Effort: 0.002})
		if err != nil || len(r.Cuts) == 0 {
			continue
		}
		var text strings.Builder
		certified, err := r.WriteCertificate(t.Context(), &text)
		testkit.Check(t, err)
		if optimum := new(big.Rat).SetFloat64(testkit.Optimum(m)); certified.IsOptimum() && optimum.IsInt() {
			all = append(all, sample{m, text.String(), optimum})
		}
	}
	return all
}

// flaw returns an error if a text gets a false range accepted, or a refusal without a line.
func (s sample) flaw(text string) error {
	r, err := verify(s.model, text)
	if fault, ok := errors.AsType[*proof.Error](err); ok && 1 <= fault.Line && fault.Line <= 1+strings.Count(text, "\n") {
		return nil
	} else if err != nil {
		return fmt.Errorf("the error names no line of the text: %w", err)
	}
	if r.Infeasible || r.Lower != nil && r.Lower.Cmp(s.optimum) > 0 || r.Upper != nil && r.Upper.Cmp(s.optimum) < 0 {
		return fmt.Errorf("it is accepted that %v, but the optimum is %v", r, s.optimum)
	}
	return nil
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, s := range samples(t)[:6] {
		for length := range len(strings.TrimSpace(s.text)) {
			if r, err := verify(s.model, s.text[:length]); err == nil {
				t.Fatalf("it is accepted that %v, from\n%s", r, s.text[:length])
			}
		}
	}
}

// numbersOf returns the places of a line's right side and coefficients, and of its multipliers.
func numbersOf(words []string) (row, multipliers []int) {
	reason := slices.Index(words, "{")
	row = []int{2}
	for at := 5; at < len(words) && (reason < 0 || at < reason); at += 2 {
		row = append(row, at)
	}
	if reason >= 0 && (words[reason+1] == "lin" || words[reason+1] == "rnd") {
		for at := reason + 4; at < len(words)-2; at += 2 {
			multipliers = append(multipliers, at)
		}
	}
	return row, multipliers
}

func TestAChangedRowOrMultiplierIsRefusedAtItsLine(t *testing.T) {
	random, isRow, changes := rand.New(rand.NewPCG(1, 26)), regexp.MustCompile(`^\S+ [GLE] `), 0
	for _, s := range samples(t) {
		lines := strings.Split(s.text, "\n")
		for k, line := range lines {
			words := strings.Fields(line)
			if !isRow.MatchString(line) {
				continue
			}
			places, multipliers := numbersOf(words)
			if slices.Contains(words, "{") { // a derived row may be weakened
				places = multipliers
			}
			for _, at := range places {
				v, _ := new(big.Rat).SetString(words[at])
				changed, all := slices.Clone(words), slices.Clone(lines)
				changed[at] = v.Add(v, big.NewRat(int64(20*random.IntN(2)-10), 1)).RatString()
				all[k] = strings.Join(changed, " ")
				wantRefused(t, s.model, strings.Join(all, "\n"), fmt.Sprintf("line %d:", k+1))
				changes++
			}
		}
	}
	if changes < 1000 {
		t.Errorf("only %d numbers were changed", changes)
	}
}

func TestACertificateFitsOnlyItsOwnModel(t *testing.T) {
	all := samples(t)
	for i, s := range all {
		for k, other := range all {
			if _, err := verify(other.model, s.text); (err == nil) != (i == k) {
				t.Errorf("certificate %d gives the error %v for model %d", i, err, k)
			}
		}
	}
}

// Each mutant claims a better bound than the optimum, in its range and its last row. A few more
// changes then try to make that follow.
func TestNoMutantProvesAFalseBound(t *testing.T) {
	claim := regexp.MustCompile(`(?s)RTP range .*DER`)
	for k, s := range samples(t) {
		random := rand.New(rand.NewPCG(uint64(k), 26))
		beyond := new(big.Rat).SetFloat64(s.model.Sense()/2 - s.model.Constant)
		bound := beyond.Add(beyond, s.optimum).RatString()
		ends := bound + " inf"
		if s.model.Maximize {
			ends = "-inf " + bound
		}
		head := s.text[:claim.FindStringIndex(s.text)[0]] + "RTP range " + ends + " SOL 0 DER "
		words := strings.Fields(s.text[claim.FindStringIndex(s.text)[1]:])
		if last := slices.Index(words, "OBJ"); last >= 0 {
			for at := last; at < len(words); at++ {
				if words[at] == "OBJ" {
					last = at
				}
			}
			words[last-1] = bound
		}
		pool := slices.Concat(words, strings.Fields("G L E asm sol lin rnd uns OBJ 0 -1 1/2 -1/2"))
		for range testkit.Scale(500, 3000) {
			mutant := slices.Clone(words)
			for range 1 + random.IntN(3) {
				mutant[random.IntN(len(mutant))] = pool[random.IntN(len(pool))]
			}
			text := head + strings.Join(mutant, " ")
			if err := s.flaw(text); err != nil {
				t.Fatalf("%v\n%s", err, text)
			}
		}
	}
}

func FuzzVerify(f *testing.F) {
	var all []sample
	for k, e := range examples {
		all = append(all, sample{testkit.Parse(f, e.model), testdata(f, e.name), big.NewRat(e.optimum, 1)})
		f.Add(uint8(k), all[k].text)
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		testkit.Check(t, all[int(which)%len(all)].flaw(text))
	})
}
