package cli

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/knapsep"
	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

// Version 1.1.0 has these keys too, but only a long run gives them, so released.txt cannot.
func TestReleasedKeysOfLongRunsStay(t *testing.T) {
	m := &model.Model{Rows: []model.Row{{Name: "long"}}}
	found := &tighten.Result{Rough: true, Knapsacks: []knapsep.Outcome{{FellBack: true, Reason: "why"}}}
	text, err := json.Marshal(newTightenReport(m, found, 0))
	testkit.Check(t, err)
	for _, want := range []string{`"rough":true`, `"fell_back":[{"name":"long","reason":"why"}]`} {
		if !strings.Contains(string(text), want) {
			t.Errorf("the report lacks %s: %s", want, text)
		}
	}
}
