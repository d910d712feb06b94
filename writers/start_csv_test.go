package writers_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/model"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

func TestCSVStartKeepsLabelsAsTypedAndMakesNoFormula(t *testing.T) {
	for name, want := range map[string]string{
		"Old Mill": "Old Mill", "101": "101", "x[1]": "x[1]", "5th Street": "5th Street", "Marl 2": "Marl 2",
		"007": "007", "1e5": "1e5", "3-4": "3-4", "1.50": "1.50", "MAR1": "MAR1", "360610001001001": "360610001001001", "-5": "-5", "'s Hof": "'s Hof",
		"=1+1": "'=1+1", "+x": "'+x", "-x": "'-x", "@x": "'@x", "-5+A1": "'-5+A1", "'=1": "''=1", "＝1+1": "'＝1+1",
		`Ash, "new"`: `"Ash, ""new"""`, "a;=1+1;": `"a;=1+1;"`, "a\t=1": "\"a\t=1\"", "a|=1": `"a|=1"`, "a =1": `"a =1"`,
	} {
		m := &model.Model{Constant: 3, Columns: []model.Column{model.Binary("unused", 1), model.Continuous(name, 1)}}
		point := []float64{0, 2.5}
		var b strings.Builder
		testkit.Check(t, writers.WriteStart(&b, m, point, writers.StartCSV, writers.Options{Format: writers.LP}))
		if want := "name,value\n" + want + ",2.5\n"; strings.TrimPrefix(b.String(), "\ufeff") != want {
			t.Errorf("got %q, want %q", b.String(), want)
		}
		back, err := readers.ReadPoint(strings.NewReader(b.String()), m, readers.PointOptions{})
		if err != nil || !slices.Equal(back.Values, point) {
			t.Errorf("%q reads back as %v, %v", b.String(), back, err)
		}
	}
}

func TestCSVStartMarksItsEncodingIfThatMatters(t *testing.T) {
	var b strings.Builder
	testkit.Check(t, writers.WriteOwnStart(&b, &model.Model{Columns: []model.Column{model.Binary("Café", 1)}}, []float64{1}, writers.StartCSV))
	if want := "\ufeffname,value\nCafé,1\n"; b.String() != want {
		t.Errorf("got %q, want %q", b.String(), want)
	}
}
