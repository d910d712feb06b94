// Package proof checks a certificate for the optimum of a model, in exact rational numbers.
//
// A certificate is a text in the format VIPR 1.0 (Cheung, Gleixner and Steffy, "Verifying integer
// programming results", 2017). It states a model, a range for its optimum, solutions that give one
// end of that range, and a list of rows that gives the other. Each of those rows follows from
// earlier ones by one of five rules. docs/certificates.md describes the format.
//
// The package is meant to be read by whoever doubts a result, and shares no code with the search
// or the writer of certificates. This file has the course of a check, statement.go compares the
// certificate's model with the caller's, and rules.go has the rules. memory.go can only refuse.
package proof

import (
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/extform/extform/model"
)

// A Range is what a certificate proves about the optimum, in the model's own sense and with its
// constant. If the model minimises, no solution costs less than Lower, and there is one that costs
// at most Upper. If it maximises, the two change places.
type Range struct {
	Lower, Upper *big.Rat // nil where the range has no end
	Infeasible   bool     // there is no solution, and the range has no ends
}

// IsOptimum reports whether the range is a single value.
func (r Range) IsOptimum() bool { return r.Lower != nil && r.Upper != nil && r.Lower.Cmp(r.Upper) == 0 }

// An Error says where and why a certificate fails.
type Error struct {
	Line  int // counted from 1
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Verify reads a certificate to its end, and returns the range that it proves for m. If it is about
// another model, or any step of it fails, the error is an [*Error].
//
// Each number of m stands for the shortest decimal that reads as it, so 0.1 is a tenth. There are no
// tolerances. Lazy rows and user cuts count as rows like any other, but a certificate may leave user cuts out.
//
// The certificate's objective may be the model's times a positive factor, or times a negative one
// if it has the other sense. The range is always that of m.
func Verify(m *model.Model, certificate io.Reader) (Range, error) {
	return VerifyWithin(m, certificate, 0)
}

// VerifyWithin is [Verify] with a limit on the bytes that it holds at one time, apart from m. A
// certificate that needs more is an [*Error]. With 0 there is no limit.
func VerifyWithin(m *model.Model, certificate io.Reader, memory int64) (Range, error) {
	if len(m.Blocks) > 0 {
		return Range{}, errors.New("the model is lifted; verify the model that it came from")
	}
	if err := m.Validate(); err != nil {
		return Range{}, err
	}
	c := &checker{scanner: newScanner(certificate), model: m, limit: memory, sum: newSum(len(m.Columns))}
	for _, section := range []func(){c.version, c.columns, c.integers, c.objective, c.constraints, c.claim, c.solutions, c.derivations} {
		if section(); c.err != nil {
			return Range{}, c.err
		}
	}
	return c.proved(), nil
}

// proved returns the claim in the terms of the model's own objective.
func (c *checker) proved() Range {
	r := c.claimed
	for _, end := range []*big.Rat{r.Lower, r.Upper} {
		if end != nil {
			end.Add(end.Mul(end, c.factor.rat()), decimalOf(c.model.Constant).rat())
		}
	}
	if c.factor.sign() < 0 {
		r.Lower, r.Upper = r.Upper, r.Lower
	}
	return r
}

// A checker has what the sections so far have said. Its rows are in the columns of the model.
type checker struct {
	*scanner
	model  *model.Model
	column []int  // of the model, for each of the certificate
	rows   []*row // by their indices; nil after their last use
	sides  []side // of the model's rows and bounds
	sum    *sum

	costs  []term // of the certificate's objective
	sense  int    // of a row that bounds that objective: atLeast if it is minimised
	factor number // times those costs gives the model's

	claimed Range   // for the certificate's objective
	goal    *row    // that has to be derived; nil if the claim needs none
	reached *number // the end of the range that a solution has to reach, if there is one
	best    *number // the value of the best solution, if there is one

	limit  int64 // on the bytes of memory, or 0 for none
	stored int64 // bytes that the rows take
	used   int64 // bytes that all else takes, such as the numbers of the line at hand
}

// isBetter reports whether the objective's value a is better than b.
func (c *checker) isBetter(a, b number) bool { return c.sense*a.cmp(b) < 0 }

func (c *checker) version() {
	c.skipComments()
	c.expect("VER")
	c.oneOf("1.0", "1.1") // the later one has the same rules, and further ones that are refused
}

// claim reads the section RTP, the "relation to prove".
func (c *checker) claim() {
	c.expect("RTP")
	if c.oneOf("range", "infeas") == "infeas" {
		c.claimed.Infeasible, c.goal = true, &row{sense: atLeast, rhs: whole(1)}
		return
	}
	bound, reached := c.end("-inf", &c.claimed.Lower), c.end("inf", &c.claimed.Upper)
	if c.sense == atMost {
		bound, reached = reached, bound
	}
	if c.reached = reached; bound != nil {
		c.goal = &row{terms: c.costs, sense: c.sense, rhs: *bound}
	}
}

// end reads an end of the range, and notes it. It returns nil for the given infinity.
func (c *checker) end(infinity string, noted **big.Rat) *number {
	if c.accept(infinity) {
		return nil
	}
	v := c.number()
	*noted = new(big.Rat).Set(v.rat())
	return &v
}

// solutions reads the section SOL. The best of them has to reach its end of the range, and must not
// pass the other. The rule sol rests on that.
func (c *checker) solutions() {
	c.expect("SOL")
	for k, count := 0, c.count(); k < count && c.err == nil; k++ {
		name, before := string(c.word()), c.used
		if value := c.solution(name, c.terms()); c.best == nil || c.isBetter(value, *c.best) {
			c.best = &value
		}
		c.used = before
	}
	switch {
	case c.best == nil && c.reached != nil:
		c.fail("the range needs a solution of the value %v, and there is none", c.reached)
	case c.best == nil:
	case c.claimed.Infeasible:
		c.fail("the model is said to be infeasible, but has a solution")
	case c.reached != nil && c.isBetter(*c.reached, *c.best):
		c.fail("the range needs a solution of the value %v, and the best has %v", c.reached, c.best)
	case c.goal != nil && c.isBetter(*c.best, c.goal.rhs):
		c.fail("a solution has the value %v, which is beyond the bound %v", c.best, c.goal.rhs)
	}
}

// solution checks a point against the model itself, and returns its value.
func (c *checker) solution(name string, nonzeros []term) number {
	point := make([]number, len(c.column))
	for _, t := range nonzeros {
		if point[t.column] = t.value; c.model.Columns[t.column].Integer && !t.value.isWhole() {
			c.fail("solution %s has the integer column %s at %v", name, c.model.Columns[t.column].Name, t.value)
		}
	}
	activity := func(terms []term) (total number) {
		for _, t := range terms {
			total = c.modest(total.plus(t.value.times(point[t.column])))
		}
		return total
	}
	for _, s := range c.sides {
		if s.sense*activity(s.terms).cmp(s.rhs) < 0 {
			c.fail("solution %s violates %s", name, s.describe(c.model))
		}
	}
	return activity(c.costs)
}

// derivations reads the section DER. Each of its rows has to hold, and one that rests on no
// assumption has to give the goal.
func (c *checker) derivations() {
	c.expect("DER")
	proved := c.goal == nil
	for k, count := 0, c.count(); k < count && c.err == nil; k++ {
		r := c.derivation()
		proved = proved || len(r.assumptions) == 0 && r.dominates(c.goal)
	}
	if !c.atEnd() {
		c.fail("found %q after the last derivation", c.word())
	}
	if !proved {
		c.fail("no row that is free of assumptions gives the claim of the section RTP")
	}
}
