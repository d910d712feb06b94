// Package extform builds the level-π extended formulation of a set covering
// problem, from Bienstock and Zuckerberg, "Simpler derivation of bounded pitch
// inequalities for set covering, and minimum knapsack sets" (2018).
//
// An inequality α·x ≥ b with α ≥ 0 has pitch at most π if its π smallest
// positive coefficients sum to at least b. Every 0/1 cover extends to a solution
// of the level-π formulation (Lemma 9), and every solution of its LP relaxation
// satisfies all valid inequalities of pitch at most π (Lemma 10).
//
// Level 1 is the model. Level π states, for each covering row S = (j₁, j₂, ...),
// the disjunction whose term t has x(j₁..jₜ₋₁) = 0 and x(jₜ) = 1, and within each
// term level π-1 again. A term has a multiplier, λ in the paper and w in our
// names, and a copy of the columns, xᵗ in the paper and y in our names.
// docs/formulations.md gives the forms and why each is valid.
//
// [Lift] writes a level down. [FindCuts] gets its bound for one objective without
// that, by a few cuts in the model's own columns.
//
// The package opens no files and prints nothing.
package extform
