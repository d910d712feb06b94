package siting_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/siting"
)

// A truth is a small region whose table is then disguised.
type truth struct {
	clients, sites []string
	weights        []int
	distances      [][]float64 // NaN for a pair that a list leaves out
	within         float64
}

// newTruth draws places in a square, or just their distances. Its distances are whole or not, and of any scale. Its
// labels are names, or numbers that clients and sites share.
func newTruth(random *rand.Rand) truth {
	sites := 3 + random.IntN(5)
	clients := sites + 2 + random.IntN(25)
	scale, steps := []float64{40, 300, 5000}[random.IntN(3)], []float64{1, 10, 100}[random.IntN(3)]
	label := func(name string) func(int) string {
		format := []string{name + " %d", "%d", "06%03d", name + " %d"}[random.IntN(4)]
		return func(k int) string { return fmt.Sprintf(format, k+1) }
	}
	t, client, site := truth{within: 0.4 * scale}, label("Hamlet"), label("Shed")
	isMap := random.IntN(3) > 0
	var xs, ys []float64
	for j := range sites {
		t.sites, xs, ys = append(t.sites, site(j)), append(xs, random.Float64()), append(ys, random.Float64())
	}
	for i := range clients {
		x, y, row := random.Float64(), random.Float64(), make([]float64, sites)
		for j := range row {
			d := math.Hypot(x-xs[j], y-ys[j])
			if !isMap {
				d = random.Float64()
			}
			row[j] = math.Round(scale*steps*d) / steps
		}
		t.clients, t.distances = append(t.clients, client(i)), append(t.distances, row)
		t.weights = append(t.weights, 20+random.IntN(int(scale)*20))
	}
	return t
}

// String gives each client with its weight and its sites, and then all sites, in a fixed order.
func (t truth) String() string {
	var lines []string
	for i, client := range t.clients {
		var near []string
		for j, d := range t.distances[i] {
			if d <= t.within {
				near = append(near, t.sites[j])
			}
		}
		lines = append(lines, fmt.Sprint(client, " ", t.weights[i], slices.Sorted(slices.Values(near))))
	}
	return fmt.Sprint(slices.Sorted(slices.Values(lines)), slices.Sorted(slices.Values(t.sites)))
}

// unnamed is String without the labels of the clients, which a table may give in several columns.
func (t truth) unnamed() string {
	t.clients = make([]string, len(t.clients))
	return t.String()
}

// truthOf reads a model of the most weight back.
func truthOf(m *model.Model, sites int) (t truth) {
	for _, c := range m.Columns[:sites] {
		t.sites = append(t.sites, c.Name)
	}
	for i, c := range m.Columns[sites:] {
		row := slices.Repeat([]float64{1}, sites)
		near, _ := m.Matrix.Line(i)
		for _, j := range near[:len(near)-1] {
			row[j] = 0
		}
		t.clients, t.weights, t.distances = append(t.clients, m.Rows[i].Name), append(t.weights, int(c.Cost)), append(t.distances, row)
	}
	return t
}

// A disguise is a table in the making, with the role of each column.
type disguise struct {
	random  *rand.Rand
	columns [][]string // each starts with its heading
	roles   []siting.Role
}

// add adds a column under one of these headings, or under a word without a meaning.
func (d *disguise) add(role siting.Role, lines int, cell func(line int) string, headings ...string) {
	heading := "q"
	for range 5 {
		heading += string(rune('a' + d.random.IntN(26)))
	}
	if pick := d.random.IntN(len(headings) + 1); pick < len(headings) {
		heading = headings[pick]
	}
	d.addAs(role, heading, lines, cell)
}

func (d *disguise) addAs(role siting.Role, heading string, lines int, cell func(line int) string) {
	column := []string{heading}
	for line := range lines {
		column = append(column, cell(line))
	}
	d.columns, d.roles = append(d.columns, column), append(d.roles, role)
}

// addClutter adds, each by chance, ids of the lines and notes.
func (d *disguise) addClutter(lines int) {
	for _, from := range []int{0, 1, 5001} {
		if d.random.IntN(3) == 0 {
			d.add(siting.RoleSkip, lines, func(line int) string { return strconv.Itoa(from + line) }, map[int]string{0: "", 1: "OBJECTID", 5001: "Lfd"}[from])
		}
	}
	if d.random.IntN(4) == 0 {
		d.add(siting.RoleSkip, lines, func(line int) string { return fmt.Sprint("see page ", line) }, "remark")
	}
	if d.random.IntN(2) == 0 {
		d.add(siting.RoleSkip, lines, func(int) string { return []string{"", "checked", "by ferry", "ask again"}[d.random.IntN(4)] }, "notes")
	}
}

// text shuffles the columns, and returns the table with the flags that say what it means.
func (d *disguise) text() (string, []siting.Assignment) {
	order := d.random.Perm(len(d.columns))
	var b strings.Builder
	var meaning []siting.Assignment
	for line := range d.columns[0] {
		for at, k := range order {
			b.WriteString(d.columns[k][line] + ",\n"[count(at == len(order)-1):][:1])
			if line == 0 {
				meaning = append(meaning, siting.Assignment{Role: d.roles[k], Heading: fmt.Sprint("#", at+1)})
			}
		}
	}
	return b.String(), meaning
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// rankOf returns the place of values[k] among values, from 1.
func rankOf(values []float64, k int) int {
	rank := 1
	for other, v := range values {
		rank += count(v < values[k] || v == values[k] && other < k)
	}
	return rank
}

func (t truth) asMatrix(d *disguise) {
	n := len(t.clients)
	// Numbers under a heading without a meaning could not be told from the ids that are added.
	d.addAs(siting.RoleClient, []string{"client", "village", "Name"}[d.random.IntN(3)], n, func(i int) string { return t.clients[i] })
	if !strings.Contains(t.clients[0], " ") {
		d.columns[0][0] = "client"
	}
	for j, site := range t.sites {
		d.addAs(siting.RoleSite, site, n, func(i int) string { return number(t.distances[i][j]) })
	}
	d.add(siting.RoleWeight, n, func(i int) string { return strconv.Itoa(t.weights[i]) }, "population")
	if d.random.IntN(3) == 0 {
		sizes := make([]float64, n)
		for i, w := range t.weights {
			sizes[i] = -float64(w)
		}
		d.add(siting.RoleSkip, n, func(i int) string { return strconv.Itoa(rankOf(sizes, i)) }, "rank")
	}
	d.addClutter(n)
}

// asPairs lists all pairs, or only each client's nearest sites: by client, by site, or in any order.
func (t truth) asPairs(d *disguise) {
	var pairs [][2]int
	nearest := []int{len(t.sites), len(t.sites), 3}[d.random.IntN(3)]
	for i, row := range t.distances {
		for j := range row {
			if rankOf(row, j) <= nearest || i == j {
				pairs = append(pairs, [2]int{i, j})
			}
		}
	}
	ranks := map[[2]int]int{}
	for _, p := range pairs {
		ranks[p] = min(rankOf(t.distances[p[0]], p[1]), nearest+1)
	}
	for i, row := range t.distances {
		for j := range row {
			if ranks[[2]int{i, j}] == 0 {
				row[j] = math.NaN()
			}
		}
	}
	switch d.random.IntN(4) {
	case 0:
		slices.SortStableFunc(pairs, func(p, q [2]int) int { return p[1] - q[1] })
	case 1:
		slices.SortStableFunc(pairs, func(p, q [2]int) int { return cmp.Or(p[0]-q[0], ranks[p]-ranks[q]) })
	case 2:
		d.random.Shuffle(len(pairs), func(a, b int) { pairs[a], pairs[b] = pairs[b], pairs[a] })
	}
	n := len(pairs)
	d.add(siting.RoleClient, n, func(k int) string { return t.clients[pairs[k][0]] }, "client", "from_id", "tract")
	d.add(siting.RoleSite, n, func(k int) string { return t.sites[pairs[k][1]] }, "facility", "to_id", "store")
	d.add(siting.RoleDistance, n, func(k int) string { return number(t.distances[pairs[k][0]][pairs[k][1]]) }, "km", "NEAR_DIST")
	d.add(siting.RoleWeight, n, func(k int) string { return strconv.Itoa(t.weights[pairs[k][0]]) }, "demand", "pop")
	for side, name := range []string{"near the church %d", "%d", "%d"} { // these name a client or a site again
		if d.random.IntN(5) == 0 && (side > 0 || strings.Contains(t.clients[0], " ")) {
			d.add(siting.RoleSkip, n, func(k int) string { return fmt.Sprintf(name, 700+3*pairs[k][side/2]) })
		}
	}
	if d.random.IntN(2) == 0 {
		d.add(siting.RoleSkip, n, func(k int) string { return strconv.Itoa(ranks[pairs[k]]) }, "NEAR_RANK")
	}
	d.addClutter(n)
}

// One true table gets ids, ranks, weights and notes under arbitrary headings, and its columns
// are shuffled. It must give the true model, or an error whose advice leads to it. With the roles
// told, only a line that is odd by chance may still be asked about.
func TestADisguisedTableGivesItsModelOrAnError(t *testing.T) {
	for name, shape := range map[string]func(truth, *disguise){"matrix": truth.asMatrix, "pairs": truth.asPairs} {
		seeds, unasked := testkit.Scale[uint64](300, 2000), uint64(0)
		for seed := range seeds {
			d := &disguise{random: rand.New(rand.NewPCG(seed, 25))}
			want := newTruth(d.random)
			shape(want, d)
			text, meaning := d.text()
			for _, told := range [][]siting.Assignment{nil, meaning} {
				table, err := siting.Read(file("t.csv", text), siting.Options{Within: want.within, Columns: told})
				var m *model.Model
				if err == nil {
					m, _, err = table.Model(siting.Question{Within: want.within, Choose: 2})
				}
				switch {
				case err != nil && (told != nil && !strings.Contains(err.Error(), "the line ") || !strings.Contains(err.Error(), "\n    -column ")):
					t.Errorf("%s, seed %d, told %v: %v\n%s", name, seed, told, err, head(text))
				case err != nil && told == nil && !canBeAdvised(request{table: text, Question: siting.Question{Within: want.within, Choose: 2}}, want.unnamed(), 5):
					t.Errorf("%s, seed %d: no advice leads to the true model, from %v\n%s", name, seed, err, head(text))
				case err == nil && truthOf(m, len(table.Sites)).String() != want.String():
					t.Errorf("%s, seed %d, told %v: misread as %+v\n%s", name, seed, told, table.Summary, head(text))
				case err == nil && told == nil:
					unasked++
				}
			}
		}
		// Weights under a heading without a meaning are a real doubt, and a third to a half of the tables have that.
		t.Logf("%s: %d of %d needed no flag", name, unasked, seeds)
		if 4*unasked < seeds {
			t.Errorf("%s: too many tables are refused", name)
		}
	}
}

// canBeAdvised reports whether the advice in the errors leads to a model in so many steps.
func canBeAdvised(r request, want string, steps int) bool {
	table, err := r.read()
	var m *model.Model
	if err == nil {
		m, _, err = table.Model(r.Question)
	}
	if err == nil {
		return truthOf(m, len(table.Sites)).unnamed() == want
	}
	return steps > 0 && slices.ContainsFunc(someAdvice.FindAllString(err.Error(), -1), func(advice string) bool {
		return canBeAdvised(r.following(advice), want, steps-1)
	})
}

func head(text string) string {
	lines := strings.SplitAfter(text, "\n")
	return strings.Join(lines[:min(len(lines), 9)], "")
}
