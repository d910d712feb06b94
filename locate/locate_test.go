package locate_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/tighten"
)

// A world is a small table as the tests know it. Weights and costs are in tenths, so that sums are exact.
type world struct {
	weights, costs []int
	built          []bool
	distances      [][]float64 // +Inf for no way

	pairs, clients, sites string // the files; there are no pairs if the lists have coordinates
}

// randomWorld has many ties, zeros and missing distances.
func randomWorld(r *rand.Rand) world {
	w := world{clients: "client,weight,x,y\n", sites: "site,cost,built,x,y\n"}
	var homes, places [][2]int
	for i := range 2 + r.IntN(14) {
		w.weights, homes = append(w.weights, r.IntN(4)*r.IntN(30)), append(homes, [2]int{r.IntN(9), r.IntN(9)})
		w.clients += fmt.Sprintf("c%d,%v,%d,%d\n", i, float64(w.weights[i])/10, homes[i][0], homes[i][1])
	}
	for j := range 2 + r.IntN(7) {
		w.costs, w.built, places = append(w.costs, r.IntN(5)*r.IntN(9)), append(w.built, r.IntN(8) == 0), append(places, [2]int{r.IntN(9), r.IntN(9)})
		w.sites += fmt.Sprintf("s%d,%v,%v,%d,%d\n", j, float64(w.costs[j])/10, w.built[j], places[j][0], places[j][1])
	}
	byRoad, missing := r.IntN(2) == 0, r.Float64()*r.Float64()
	if byRoad {
		w.pairs = "client,site,distance\n"
	}
	for i, home := range homes {
		w.distances = append(w.distances, nil)
		for j, place := range places {
			d := math.Hypot(float64(home[0]-place[0]), float64(home[1]-place[1]))
			if byRoad {
				if d = float64(r.IntN(24)) / 4; i+j == 0 {
					d = 2.5 // so that these are no yes and no
				} else if r.Float64() < missing {
					d = math.Inf(1)
				}
				w.pairs += fmt.Sprintf("c%d,s%d,%s\n", i, j, strings.ToLower(strings.TrimPrefix(fmt.Sprint(d), "+")))
			}
			w.distances[i] = append(w.distances[i], d)
		}
	}
	return w
}

func read(t *testing.T, pairs, clients, sites string) *siting.Table {
	t.Helper()
	file := func(name, text string) siting.File {
		if text == "" {
			return siting.File{}
		}
		return siting.File{Name: name, Reader: strings.NewReader(text)}
	}
	table, err := siting.Read(file("pairs", pairs), siting.Options{Clients: file("clients", clients), Sites: file("sites", sites), Within: math.Inf(1)})
	testkit.Check(t, err)
	return table
}

const near = 1e-9 // for distances, which package siting rounds

// nearest returns the distance from a client to the chosen sites and the built ones.
func (w world) nearest(client int, chosen []int) float64 {
	least := math.Inf(1)
	for j, d := range w.distances[client] {
		if w.built[j] || slices.Contains(chosen, j) {
			least = min(least, d)
		}
	}
	return least
}

// value returns what some sites achieve, or false if they are no answer to the question.
func (w world) value(q siting.Question, chosen []int) (value float64, ok bool) {
	cost, served, radius, servesAll := 0, 0, 0.0, true
	for _, j := range chosen {
		cost += w.costs[j]
	}
	for i, weight := range w.weights {
		d, least := w.nearest(i, chosen), slices.Min(w.distances[i])
		if d <= q.Within+near {
			served += weight
		} else if least <= q.Within+near {
			servesAll = false
		}
		if !math.IsInf(least, 1) {
			radius = max(radius, d)
		}
	}
	switch {
	case q.Within == 0:
		return radius, len(chosen) <= q.Choose && !math.IsInf(radius, 1)
	case q.Choose == 0 && q.Spend == 0:
		return float64(cost) / 10, servesAll
	}
	return float64(served) / 10, (q.Choose == 0 || len(chosen) <= q.Choose) && (q.Spend == 0 || float64(cost)/10 <= q.Spend)
}

func maximizes(q siting.Question) bool { return q.Within > 0 && (q.Choose > 0 || q.Spend > 0) }

// best tries every choice of sites.
func (w world) best(q siting.Question) (best float64, found bool) {
	for mask := range 1 << len(w.costs) {
		var chosen []int
		for j := range w.costs {
			if mask>>j&1 == 1 && !w.built[j] {
				chosen = append(chosen, j)
			}
		}
		if v, ok := w.value(q, chosen); ok && (!found || v > best == maximizes(q)) {
			best, found = v, true
		}
	}
	return best, found
}

// check fails unless a is an optimal answer, has no needless site, and describes itself truly.
func (w world) check(t *testing.T, a *locate.Answer) {
	t.Helper()
	q := a.Question
	best, _ := w.best(q)
	value, ok := w.value(q, a.Chosen)
	if !ok || !a.Optimal || math.Abs(value-best) > near || math.Abs(a.Value()-best) > near || a.Bound != a.Value() || q.Within > 0 && a.Value() != best {
		t.Fatalf("%+v has the value %v (%v), and the best is %v", *a, value, ok, best)
	}
	for k, j := range a.Chosen {
		if fewer, ok := w.value(q, slices.Delete(slices.Clone(a.Chosen), k, k+1)); w.built[j] || ok && (math.Abs(fewer-value) < near || q.Within > 0 && !maximizes(q)) {
			t.Fatalf("%+v: site %d is needless", *a, j)
		}
	}
	reach := q.Within + near
	if q.Within == 0 {
		reach = math.MaxFloat64
	}
	for i := range w.weights {
		site, distance := a.SiteOf(i)
		want := w.nearest(i, a.Chosen)
		if site >= 0 != (want <= reach) || site >= 0 && (math.Abs(distance-want) > near || math.Abs(w.distances[i][site]-want) > near) {
			t.Fatalf("%+v: client %d has site %d at %v, and the nearest is at %v", *a, i, site, distance, want)
		}
		if slices.Contains(a.Unreachable, i) != (slices.Min(w.distances[i]) > reach) {
			t.Fatalf("%+v is wrong about whether client %d can be reached", *a, i)
		}
	}
}

func certify(t *testing.T, a *locate.Answer) string {
	t.Helper()
	var text bytes.Buffer
	_, err := a.WriteCertificate(t.Context(), &text)
	testkit.Check(t, err)
	return text.String()
}

// checkHasty fails unless a is an answer, and the best value lies between its value and its bound.
func (w world) checkHasty(t *testing.T, a *locate.Answer) {
	t.Helper()
	best, _ := w.best(a.Question)
	value, ok := w.value(a.Question, a.Chosen)
	if !ok || math.Abs(value-a.Value()) > near || best < min(value, a.Bound)-near || best > max(value, a.Bound)+near {
		t.Fatalf("%+v has the value %v (%v), and the best is %v", *a, value, ok, best)
	}
}

func TestAgainstEnumeration(t *testing.T) {
	refused := 0
	for seed := range uint64(testkit.Scale(60, 300)) {
		r := rand.New(rand.NewPCG(seed, 0))
		w := randomWorld(r)
		table := read(t, w.pairs, w.clients, w.sites)
		within, choose, spend := float64(1+r.IntN(10))/2, 1+r.IntN(3)*r.IntN(6), float64(1+r.IntN(30))/10
		for _, q := range []siting.Question{{Within: within}, {Within: within, Choose: choose}, {Within: within, Spend: spend},
			{Within: within, Choose: choose, Spend: spend}, {Choose: choose}} {
			t.Run(fmt.Sprint(seed, q), func(t *testing.T) {
				a, err := locate.Solve(t.Context(), table, q, locate.Options{})
				if _, found := w.best(q); !found {
					testkit.WantError(t, err, "no choice of sites reaches all clients")
					refused++
					return
				}
				testkit.Check(t, err)
				w.check(t, a)
				if hasty, err := locate.Solve(t.Context(), table, q, locate.Options{Time: time.Nanosecond}); err == nil {
					w.checkHasty(t, hasty)
				} else {
					testkit.WantError(t, err, "no choice of sites was found")
				}
				proved, err := locate.Verify(table, q, strings.NewReader(certify(t, a)))
				testkit.Check(t, err)
				if v, _ := proved.Lower.Float64(); v != a.Value() || !proved.IsOptimum() {
					t.Errorf("the answer is %v, and the certificate says that %v", a.Value(), proved)
				}
			})
		}
	}
	if refused == 0 {
		t.Error("no table lacked so many distances that the sites were too few")
	}
}

func TestCurveAgainstEnumeration(t *testing.T) {
	for seed := range uint64(testkit.Scale(15, 60)) {
		w := randomWorld(rand.New(rand.NewPCG(seed, 1)))
		table := read(t, w.pairs, w.clients, w.sites)
		unbuilt := len(slices.DeleteFunc(slices.Clone(w.built), func(b bool) bool { return b }))
		for _, q := range []siting.Question{{Within: 2.5, Choose: 1}, {Choose: 1}} {
			answers, err := locate.Curve(t.Context(), table, q, 20, locate.Options{})
			tooFew := 0
			for _, found := w.best(q); !found; _, found = w.best(q) {
				q.Choose, tooFew = q.Choose+1, tooFew+1
			}
			testkit.Check(t, err)
			if len(answers) != max(unbuilt, 1)-tooFew {
				t.Fatalf("seed %d: there are %d answers for %d sites", seed, len(answers), unbuilt)
			}
			for k, a := range answers {
				if w.check(t, a); a.Question.Choose != q.Choose+k || a.TooFew != tooFew {
					t.Fatalf("seed %d: answer %d is for %+v", seed, k, a.Question)
				}
			}
		}
	}
}

// A solver's tolerance would let both sites pass.
func TestBudgetIsExact(t *testing.T) {
	for _, c := range []struct {
		costs string
		spend float64
	}{{"0.5,0.5000001", 1}, {"500000000000,500000000001", 1e12}, {"0.00000002,0.00000003", 0.00000004}} {
		first, second, _ := strings.Cut(c.costs, ",")
		table := read(t, "", "client,x,y,weight\na,0,0,2\nb,9,0,3\n", "site,x,y,cost\nA,0,0,"+first+"\nB,9,0,"+second+"\n")
		a, err := locate.Solve(t.Context(), table, siting.Question{Within: 1, Spend: c.spend}, locate.Options{})
		if err != nil || a.Served != 3 || !a.Optimal {
			t.Errorf("the costs %s give %+v, %v", c.costs, a, err)
		}
	}
}

func crowd(t *testing.T, clients, sites int) *siting.Table {
	t.Helper()
	clientList, siteList := generate.Crowd(clients, sites, 1)
	return read(t, "", clientList, siteList)
}

var crowdQuestions = []siting.Question{{Within: 20}, {Within: 15, Choose: 6}, {Choose: 7}}

func TestEarlyEndsKeepAnAnswerAndATrueBound(t *testing.T) {
	table := crowd(t, 300, 50)
	for _, q := range crowdQuestions {
		best, err := locate.Solve(t.Context(), table, q, locate.Options{})
		if err != nil || !best.Optimal {
			t.Fatalf("%+v, %v", best, err)
		}
		check := func(how string, a *locate.Answer) {
			if a == nil || len(a.Chosen) == 0 || best.Value() < min(a.Value(), a.Bound) || best.Value() > max(a.Value(), a.Bound) || a.Optimal && a.Value() != best.Value() {
				t.Fatalf("%s: the answer is %+v, and the best is %v", how, a, best.Value())
			}
			if a.CanCertify() {
				_, err := locate.Verify(table, q, strings.NewReader(certify(t, a)))
				testkit.Check(t, err)
			}
		}
		a, err := locate.Solve(t.Context(), table, q, locate.Options{Time: time.Nanosecond})
		if check("no time", a); err != nil || a.Stopped != tighten.StopTime {
			t.Errorf("with no time, %+v ends on %v, %v", q, a.Stopped, err)
		}
		a, err = locate.Solve(t.Context(), table, q, locate.Options{Effort: 1e-6})
		testkit.Check(t, err)
		check("little effort", a)
		for _, reports := range []int{0, 1, 4} {
			ctx, cancel := context.WithCancel(t.Context())
			countDown := func(locate.Progress) {
				if reports--; reports < 0 {
					cancel()
				}
			}
			countDown(locate.Progress{})
			a, err = locate.Solve(ctx, table, q, locate.Options{Progress: countDown})
			if check("interrupted", a); !a.Optimal && !errors.Is(err, context.Canceled) {
				t.Errorf("an interrupt gives the error %v", err)
			}
			cancel()
		}
	}
}

func TestAnswersRepeat(t *testing.T) {
	table := crowd(t, 300, 50)
	for _, q := range crowdQuestions {
		first, errFirst := locate.Solve(t.Context(), table, q, locate.Options{})
		second, errSecond := locate.Solve(t.Context(), table, q, locate.Options{})
		testkit.Check(t, errors.Join(errFirst, errSecond))
		if !reflect.DeepEqual(first.Chosen, second.Chosen) || certify(t, first) != certify(t, second) {
			t.Errorf("%+v gives %v and then %v, or another certificate", q, first.Chosen, second.Chosen)
		}
	}
}

func TestModelsHaveFarFewerRowsThanClients(t *testing.T) {
	table := crowd(t, 20_000, 12)
	for _, q := range []siting.Question{{Within: 20, Choose: 3}, {Choose: 3}} {
		rows := 0
		a, err := locate.Solve(t.Context(), table, q, locate.Options{Admit: func(m *model.Model) error {
			rows = max(rows, len(m.Rows))
			return nil
		}})
		if err != nil || !a.Optimal || rows == 0 || rows > 200 {
			t.Errorf("%+v takes %d rows: %v", q, rows, err)
		}
	}
}

func TestVerifyRejectsFalseClaims(t *testing.T) {
	const line = "place,x,y\na,0,0\nb,1,0\nc,3,0\nd,10,0\ne,12,0\nf,15,0\n"
	table, q := read(t, "", line, ""), siting.Question{Choose: 2}
	a, err := locate.Solve(t.Context(), table, q, locate.Options{})
	testkit.Check(t, err)
	good := certify(t, a)
	changed := func(key, values string) string {
		before, rest, _ := strings.Cut(good, "% "+key+" ")
		_, after, _ := strings.Cut(rest, "\n")
		return before + "% " + key + " " + values + "\n" + after
	}
	if proved, err := locate.Verify(table, q, strings.NewReader(changed("chosen", "1 4"))); err != nil || proved.String() != "the optimum is between 3 and 5" {
		t.Errorf("worse sites give %v, %v", proved, err)
	}
	for _, c := range []struct {
		certificate, want string
		q                 siting.Question
	}{
		{changed("chosen", "2 4 6"), "chooses 3 sites", q},
		{changed("chosen", "2 7"), `found site "7", want 1 to 6`, q},
		{changed("chosen", ""), "no chosen site reaches", q},
		{changed("bound", "3.5"), "no row or bound of the model", q},
		{changed("bound", "NaN"), "want a distance", q},
		{changed("clients", "1"), "no row or bound of the model", q},
		{good, "more than 3 sites", siting.Question{Choose: 3}},
		{good, "the question is not", siting.Question{Within: 3, Choose: 2}},
		{strings.ReplaceAll(good, "% clients", "% others"), "the certificate is not", q},
	} {
		_, err := locate.Verify(table, c.q, strings.NewReader(c.certificate))
		if testkit.WantError(t, err, c.want); !errors.As(err, new(*proof.Error)) {
			t.Errorf("%v names no line", err)
		}
	}
}

func TestBadQuestions(t *testing.T) {
	table := crowd(t, 5, 3)
	for want, q := range map[string]siting.Question{"needs Within": {Spend: 2}, "want 0 or more": {Choose: -1}, "the radius is -1": {Within: -1}} {
		_, err := locate.Solve(t.Context(), table, q, locate.Options{})
		testkit.WantError(t, err, want)
	}
	_, err := locate.Solve(t.Context(), table, siting.Question{Choose: 1}, locate.Options{Effort: 1, Time: time.Second})
	testkit.WantError(t, err, "not both")
	_, err = locate.Curve(t.Context(), table, siting.Question{Choose: 3}, 2, locate.Options{})
	testkit.WantError(t, err, "from 3 to 2")
}
