package cli

import (
	"time"

	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

type tightenReport struct {
	LPBound         *number              `json:"lp_bound,omitempty"`
	Bound           *number              `json:"bound,omitempty"`
	Rough           bool                 `json:"rough,omitempty"`
	Unproved        bool                 `json:"unproved,omitempty"`
	Best            *number              `json:"best,omitempty"`
	GapClosed       *number              `json:"gap_closed,omitempty"`
	Optimal         bool                 `json:"optimal"`
	Branched        bool                 `json:"branched,omitempty"`
	Cuts            int                  `json:"cuts"`
	Stopped         string               `json:"stopped"`
	Start           string               `json:"start,omitempty"`
	Solution        string               `json:"solution,omitempty"`
	Reduced         *reducedReport       `json:"reduced,omitempty"`
	CoveringRows    int                  `json:"covering_rows"`
	KnapsackRows    int                  `json:"knapsack_rows"`
	OtherRows       int                  `json:"other_rows"`
	FellBack        []fellBackReport     `json:"fell_back,omitempty"`
	SolveSeconds    float64              `json:"solve_seconds"`
	SeparateSeconds float64              `json:"separate_seconds"`
	Rounds          []tightenRoundReport `json:"rounds"`
}

type fellBackReport struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

type tightenRoundReport struct {
	Seconds float64 `json:"seconds"`
	Bound   number  `json:"bound"`
	Best    *number `json:"best,omitempty"`
	Cuts    int     `json:"cuts"`
	Found   int     `json:"found"`
}

// newTightenReport describes a search that began so long after the process.
func newTightenReport(m *model.Model, found *tighten.Result, began time.Duration) *tightenReport {
	r := &tightenReport{
		GapClosed: optional(found.GapClosed()), Rounds: []tightenRoundReport{},
		Rough: found.Rough, Unproved: found.Unproved, Branched: found.Branched, Reduced: (*reducedReport)(found.Reduced),
		Optimal: found.Optimal, Cuts: len(found.Cuts), Stopped: found.Stopped.String(),
		CoveringRows: found.CoveringRows, KnapsackRows: found.KnapsackRows, OtherRows: len(found.Rows.Other),
		SolveSeconds: found.SolveTime.Seconds(), SeparateSeconds: found.SeparateTime.Seconds(),
	}
	if len(found.Rounds) > 0 {
		r.LPBound, r.Bound = new(reportedBound(m, found.LPBound)), new(reportedBound(m, found.Bound))
	}
	if found.Best != nil {
		r.Best = new(number(reportedValue(found.Best.Value)))
	}
	for i, o := range found.Knapsacks {
		if o.FellBack {
			r.FellBack = append(r.FellBack, fellBackReport{m.Rows[i].Name, o.Reason})
		}
	}
	for _, round := range found.Rounds {
		r.Rounds = append(r.Rounds, tightenRoundReport{
			(began + round.Elapsed).Seconds(), reportedBound(m, round.Bound), optional(reportedValue(round.Best), round.HasBest), round.Cuts, round.Found,
		})
	}
	return r
}

// reportedBound leaves out the last digits of a bound of m, which are noise.
func reportedBound(m *model.Model, bound float64) number {
	const digits = 12
	return number(decimal.RoundBound(bound, m.Sense(), min(max(digits, wholeDigits(bound)), reportDigits)))
}

// reportDigits is how many digits of a solution's value the report has.
const reportDigits = 15

func reportedValue(v float64) float64 { return decimal.Round(v, reportDigits) }

// optional returns a number that the report leaves out unless it is there.
func optional(v float64, there bool) *number {
	if !there {
		return nil
	}
	return new(number(v))
}
