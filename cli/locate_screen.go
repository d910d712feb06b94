package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/extform/extform/cli/internal/plot"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/tighten"
)

var goalText = [...]string{
	locate.LeastCost:   "the fewest or cheapest sites that serve everyone who can be reached",
	locate.MostWeight:  "the most weight that can be served",
	locate.LeastRadius: "the least distance within which the sites serve everyone who can be reached",
}

// A wording puts answers into a planner's words, for the screen and the pictures.
type wording struct {
	locateOptions
	table                *siting.Table
	goal                 locate.Goal
	hasWeights, hasCosts bool
	unit                 string // that follows a distance, with its blank
	built                int
}

func (o locateOptions) newWording(t *siting.Table) wording {
	s := t.Summary
	w := wording{o, t, locate.GoalOf(t, o.question), s.Weights != "", s.Costs != "", "", newTableReport(t).Built}
	switch {
	case s.Unit == sheet.ClockUnit:
		w.unit = " min"
	case s.Unit != "":
		w.unit = " " + s.Unit
	case s.Distances == "" && t.Geometry == siting.Sphere:
		w.unit = " km"
	}
	return w
}

// screen returns who cannot be reached, the sites or the curve, and what the last answer achieves.
func (w wording) screen(last plan, answers []*locate.Answer) string {
	var unreachable, leftOut string
	if len(last.Unreachable) > 0 {
		who, names := w.clients(last.Unreachable)
		unreachable = "There is no site" + cmp.Or(w.within(w.question.Within), " in reach") + " for " + who + ": " + names + "\n"
	}
	if clients := last.leftOut(); len(clients) > 0 {
		who, names := w.clients(clients)
		leftOut = map[bool]string{true: "That", false: "That also"}[unreachable == ""] + " leaves out " + who + ": " + names + "\n"
	}
	var curve string
	if w.isRange {
		curve = w.curveTable(answers)
	}
	ending := w.headline(last, false) + ".\n" + leftOut + w.verdict(last.Answer) + "\n" + w.advice(answers)
	parts := []string{unreachable, curve, w.siteTable(last), ending}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

// clients counts some clients, as in "2 clients, with a weight of 90", and names the heaviest.
func (w wording) clients(clients []int) (who, names string) {
	all, weight := w.table.Clients, 0.0
	labels := make([]string, len(clients))
	for k, i := range slices.SortedStableFunc(slices.Values(clients), func(i, j int) int { return cmp.Compare(all[j].Weight, all[i].Weight) }) {
		labels[k], weight = visible(all[i].Label), weight+all[i].Weight
	}
	who = counted(len(clients), "client")
	if w.hasWeights {
		who += ", with a weight of " + amountText(weight)
	}
	return who, listed(labels)
}

// within returns " within 5 km", or nothing for a question without a distance.
func (w wording) within(radius float64) string {
	if radius == 0 {
		return ""
	}
	return " within " + valueText(radius) + w.unit
}

// headline says in a sentence what an answer achieves. A brief one fits the title of a picture.
func (w wording) headline(p plan, brief bool) string {
	sites := counted(len(p.Chosen), "site")
	switch {
	case w.built > 0 && len(p.Chosen) == 0:
		sites = "The " + counted(w.built, "built site")
	case w.built > 0 && brief:
		sites = counted(len(p.open), "site")
	case w.built > 0:
		sites = counted(len(p.Chosen), "new site") + " and " + counted(w.built, "built one")
	}
	verb := " serve "
	if len(p.open) == 1 {
		verb = " serves "
	}
	served := len(p.siteOf) - len(p.Unreachable) - len(p.leftOut())
	whom := grouped(int64(served)) + " of " + counted(len(p.siteOf), "client")
	switch isWeighed := w.hasWeights && p.Weight > 0; {
	case served == len(p.siteOf):
		whom = "every client"
	case isWeighed && brief:
		whom = shareText(p.Served, p.Weight) + " of the weight"
	case isWeighed:
		whom = "a weight of " + amountText(p.Served) + " of " + amountText(p.Weight) + " (" + shareText(p.Served, p.Weight) + ")"
	}
	if w.goal == locate.LeastRadius {
		whom += " within " + w.valueText(p.Radius)
	}
	text := sites + verb + whom + w.within(w.question.Within)
	if w.hasCosts && len(p.Chosen) > 0 && !brief {
		text += ", at a cost of " + amountText(p.Cost)
	}
	return text
}

// verdict says that an answer is optimal, or how far from the best it can be.
func (w wording) verdict(a *locate.Answer) string {
	var limits []string
	if q := a.Question; q.Choose > 0 {
		limits = append(limits, "of "+counted(q.Choose, map[bool]string{false: "site", true: "new site"}[w.built > 0]))
	}
	if q := a.Question; q.Spend > 0 {
		limits = append(limits, "for a cost of "+amountText(q.Spend))
	}
	choice := strings.Join(append([]string{"no choice"}, limits...), " ")
	var better, bound string
	switch {
	case w.goal == locate.MostWeight:
		better, bound = choice+" serves more", " than "+w.boundText(a.Bound)
	case w.goal == locate.LeastRadius:
		better, bound = choice+" does it within less", " than "+w.boundText(a.Bound)
	case w.hasCosts:
		better, bound = "it cannot be done for less", " than "+w.boundText(a.Bound)
	default:
		better, bound = "it cannot be done with fewer", " than "+w.boundText(a.Bound)
	}
	switch {
	case a.Optimal:
		return "This is optimal: " + better + "."
	case a.Bound == 0 && w.goal != locate.MostWeight:
		return "This may be far from the best: the search ended before it could rule anything out."
	case a.Value() == 0:
		return "This may not be the best, but " + better + bound + "."
	}
	gap := decimal.RoundBound(100*math.Abs(a.Value()-a.Bound)/a.Value(), -1, 2)
	return "This may be up to " + valueText(gap) + "% from the best: " + better + bound + "."
}

// advice says what may settle the answers that are not proved.
func (w wording) advice(answers []*locate.Answer) string {
	stoppedOn := func(stop tighten.Stop) bool {
		return slices.ContainsFunc(answers, func(a *locate.Answer) bool { return !a.Optimal && a.Stopped == stop })
	}
	switch {
	case stoppedOn(tighten.StopInterrupted):
		return ""
	case stoppedOn(tighten.StopTime):
		return "The time is up. More -time may narrow the gap.\n"
	case stoppedOn(tighten.StopEffort):
		return fmt.Sprintf("A longer search, such as -effort %g or -time 10m, may narrow the gap.\n", decimal.Round(max(3*w.search.Effort, 3), 2))
	}
	return ""
}

// distanceDigits is how many digits a radius is shown with.
const distanceDigits = 8

// valueText returns the value of an answer. A radius is rounded up, so that it serves as -within.
func (w wording) valueText(v float64) string {
	if w.goal == locate.LeastRadius {
		return valueText(roundedToward(v, 1, distanceDigits)) + w.unit
	}
	return amountText(v)
}

// boundText returns the bound of an answer, rounded toward the safe side.
func (w wording) boundText(bound float64) string {
	switch w.goal {
	case locate.LeastRadius:
		return valueText(roundedToward(bound, -1, distanceDigits)) + w.unit
	case locate.MostWeight:
		return amountText(roundedToward(bound, 1, amountDigits))
	}
	return amountText(roundedToward(bound, -1, amountDigits))
}

// roundedToward rounds v up for the direction 1, and down for -1, unless it is a decimal of so many digits.
func roundedToward(v, direction float64, digits int) float64 {
	if decimal.Round(v, digits) == v {
		return v
	}
	return decimal.RoundBound(v, -direction, digits)
}

func (w wording) progress(at locate.Progress) string {
	if math.IsInf(at.Value, 0) {
		return "looking for a first answer"
	}
	text := [...]string{
		locate.LeastCost:   "the best so far takes %s, and none takes less than %s",
		locate.MostWeight:  "the best so far serves %s, and none serves more than %s",
		locate.LeastRadius: "the best so far is within %s, and none is below %s",
	}[w.goal]
	if w.isRange {
		text = counted(at.Choose, "site") + ": " + text
	}
	return fmt.Sprintf(text, w.valueText(at.Value), w.boundText(at.Bound))
}

// siteTable lists the open sites, each with the clients that it is the nearest for.
func (w wording) siteTable(p plan) string {
	type load struct {
		clients          int
		weight, farthest float64
	}
	loads := make([]load, len(w.table.Sites))
	for i, j := range p.siteOf {
		if j >= 0 {
			loads[j] = load{loads[j].clients + 1, loads[j].weight + w.table.Clients[i].Weight, max(loads[j].farthest, p.distances[i])}
		}
	}
	lines := [][]string{{"site", "clients", "weight", "farthest", "cost"}}
	for _, j := range p.open {
		site, l := w.table.Sites[j], loads[j]
		name, cost := visible(site.Label), amountText(site.Cost)
		if site.Built {
			name, cost = name+" (built)", ""
		}
		lines = append(lines, []string{name, grouped(int64(l.clients)), amountText(l.weight), figure(l.farthest) + w.unit, cost})
	}
	return aligned(lines, true, true, w.hasWeights, !w.table.Summary.YesOrNo, w.hasCosts)
}

// curveTable has a line for each number of sites.
func (w wording) curveTable(answers []*locate.Answer) string {
	isWeight := w.goal == locate.MostWeight
	lines := [][]string{{"new sites", "within", "served", "share", "gain", "cost", "proof"}}
	for choose := w.question.Choose; choose < answers[0].Question.Choose; choose++ {
		why := "no choice was found that reaches everyone"
		if choose <= answers[0].TooFew {
			why = "too few to reach everyone"
		}
		lines = append(lines, []string{grouped(int64(choose)), "none", "", "", "", "", why})
	}
	for k, a := range answers {
		gain, best := "", "optimal"
		if k > 0 {
			gain = amountText(decimal.Round(a.Served-answers[k-1].Served, amountDigits-wholeDigits(a.Served)+wholeDigits(a.Served-answers[k-1].Served)))
		}
		if !a.Optimal {
			best = map[bool]string{true: "at most ", false: "at least "}[isWeight] + w.boundText(a.Bound)
		}
		lines = append(lines, []string{grouped(int64(a.Question.Choose)), w.valueText(a.Radius), amountText(a.Served), shareText(a.Served, a.Weight), gain, amountText(a.Cost), best})
	}
	return aligned(lines, true, !isWeight, isWeight, isWeight, isWeight, w.hasCosts, true)
}

// aligned returns the columns of a table that are shown, the first flush left and the others flush
// right. It returns nothing for a table that has only its headings.
func aligned(lines [][]string, shown ...bool) string {
	if len(lines) < 2 {
		return ""
	}
	widths := make([]int, len(shown))
	for _, cells := range lines {
		for k, cell := range cells {
			widths[k] = max(widths[k], utf8.RuneCountInString(cell))
		}
	}
	var table strings.Builder
	for _, cells := range lines {
		line := fmt.Sprintf("  %-*s", widths[0], cells[0])
		for k := 1; k < len(cells); k++ {
			if shown[k] {
				line += fmt.Sprintf("   %*s", widths[k], cells[k])
			}
		}
		table.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return table.String()
}

func (w wording) newMap(p plan) plot.Map {
	m := plot.Map{Title: w.headline(p, true), Note: w.verdict(p.Answer), Table: w.table, Chosen: p.Chosen, SiteOf: p.siteOf}
	if w.table.Summary.Distances == "" { // circles would mislead for the distances of a table
		m.Radius = cmp.Or(w.question.Within, p.Radius)
	}
	return m
}

func (w wording) newCurve(last plan, answers []*locate.Answer) plot.Curve {
	c := plot.Curve{Title: "The least distance that serves every client", Note: "Each point is optimal."}
	if w.unit != "" {
		c.Title += ", in" + w.unit
	}
	if w.goal == locate.MostWeight {
		c.Title = map[bool]string{true: "The weight", false: "The clients"}[w.hasWeights] + " served" + w.within(w.question.Within)
		c.Ceiling, c.CeilingLabel = last.Weight, "all clients: "+amountText(last.Weight)
	}
	for _, a := range answers {
		c.Steps = append(c.Steps, plot.Step{Sites: a.Question.Choose, Value: a.Value(), Bound: a.Bound})
		if !a.Optimal {
			c.Note = "Not every point is proved optimal."
		}
	}
	return c
}

// amountDigits is how many digits a weight or a cost is shown with. A plain sum of many gets them right.
const amountDigits = 11

// amountText returns a weight or a cost with its thousands marked: 12,500.25.
func amountText(v float64) string {
	text := toDigits(v, amountDigits)
	whole, _, _ := strings.Cut(text, ".")
	if n, err := strconv.ParseInt(whole, 10, 64); err == nil {
		return grouped(n) + text[len(whole):]
	}
	return text
}

// shareText returns a percentage that is 100.0% only for the whole.
func shareText(part, whole float64) string {
	if part >= whole {
		return "100.0%"
	}
	return fmt.Sprintf("%.1f%%", min(100*part/whole, 99.9))
}

// visible returns a label as it is, or quoted if it has a character that a terminal would act on.
func visible(label string) string {
	if strings.ContainsFunc(label, unicode.IsControl) {
		return strconv.Quote(label)
	}
	return label
}
