package cli_test

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/generate"
	"github.com/extform/extform/dev/testkit"
)

type locateAnswer struct {
	Choose                      int
	Chosen                      []string
	Cost, Served, Radius, Bound float64
	Optimal                     bool
	Stopped                     string
}

type locateReport struct {
	Clients, Sites, Unreachable int
	Weight                      float64
	locateAnswer
	Curve []locateAnswer
}

// readLocateReport reads r.json in dir.
func readLocateReport(t *testing.T, dir string) locateReport {
	t.Helper()
	var r struct{ Locate locateReport }
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, filepath.Join(dir, "r.json"))), &r))
	return r.Locate
}

func TestLocateOnTheStores(t *testing.T) {
	lists := fmt.Sprintf("-clients %s -sites %s -column weight=POP2000 ", testkit.Data(t, "stores/tracts.csv"), testkit.Data(t, "stores/stores.csv"))
	byRoad := testkit.Data(t, "stores/distances.csv")
	for args, want := range map[string]float64{
		"-within 5000 " + byRoad: 8, "-within 5000 -choose 4 " + byRoad: 875247, "-choose 4 " + byRoad: 7403.0638,
		lists + "-within 4": 7, lists + "-within 4 -choose 4": 867340, lists + "-choose 4": 5.621839,
	} {
		dir, r := shell(t, "extform locate -report r.json "+args)
		r.Want(t, 0, "This is optimal")
		testkit.Near(t, args, readLocateReport(t, dir).Bound, want, 1e-7)
	}
}

func TestLocateNamesTheUnreachableFirst(t *testing.T) {
	dir, r := shell(t, "extform locate -within 2 -report r.json -answer a.csv examples/villages.csv")
	r.Want(t, 0, "serve a weight of 10,410 of 15,190 (68.5%) within 2.")
	if want := "There is no site within 2 for 3 clients, with a weight of 4,780: Northgate, Larkspur, Ivy Bridge\n"; !strings.HasPrefix(r.Stdout, want) {
		t.Errorf("the answer does not start with %q:\n%s", want, r.Stdout)
	}
	if got := readLocateReport(t, dir); got.Clients != 14 || got.Sites != 9 || got.Unreachable != 3 || got.Served != 10410 || got.Weight != 15190 || got.Cost != 7 {
		t.Errorf("the report has %+v", got)
	}
	testkit.Shell(t, dir, "cat a.csv").Want(t, 0, "client,weight,site,distance\n", "\nLarkspur,1560,,\n", "\nCold Harbour,1600,Juniper Hill,1.1\n")
}

func TestLocateTakesATableOfYesAndNo(t *testing.T) {
	const table = "printf 'client,A,B,C\\nu,x,,\\nv,x,x,\\nw,,,x\\nz,,,\\n' > t.csv\n"
	_, r := shell(t, table+"extform locate -proof p t.csv; extform verify t.csv p; extform locate -choose 1 -answer - t.csv")
	r.Want(t, 0, "2 sites serve 3 of 4 clients.", "the optimum is 2\n", "1 site serves 2 of 4 clients.", "\nv,1,A,\nw,1,,\n")
}

func TestLocateKeepsLabelsAsText(t *testing.T) {
	labels := []string{"007", "=1+1", `<b>&"x"</b>`, "a,b;c", "two\nlines", "1e5", "Zoë \x1b[31m"}
	list := "name,lat,lon\n"
	for k, label := range labels {
		list += fmt.Sprintf("\"%s\",10,%d\n", strings.ReplaceAll(label, `"`, `""`), (177+k+180)%360-180)
	}
	dir := testkit.Workspace(t)
	testkit.WriteFile(t, dir, "list.csv", list)
	r := testkit.Shell(t, dir, "extform locate -within 1 -answer a.csv -map m.svg -report r.json list.csv; extform locate -within 1 -answer a.geojson list.csv").Want(t, 0)
	if got := readLocateReport(t, dir).Chosen; !slices.Equal(got, labels) || strings.Contains(r.Stdout, "\x1b") {
		t.Errorf("the report has %q, and the screen %q", got, r.Stdout)
	}
	lines, err := csv.NewReader(strings.NewReader(testkit.ReadFile(t, filepath.Join(dir, "a.csv")))).ReadAll()
	testkit.Check(t, err)
	var gis struct {
		Features []struct {
			Geometry   struct{ Coordinates [2]float64 }
			Properties struct{ Kind, Client, Site string }
		}
	}
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, filepath.Join(dir, "a.geojson"))), &gis))
	for k, label := range labels {
		if cell := strings.Replace(label, "=", "'=", 1); !slices.Equal(lines[k+1], []string{cell, "1", cell, "0"}) {
			t.Errorf("the line for %q is %q", label, lines[k+1])
		}
		client, site := gis.Features[k], gis.Features[len(labels)+k]
		if client.Properties.Client != label || site.Properties.Site != label || site.Properties.Kind != "new site" ||
			site.Geometry.Coordinates[1] != 10 || math.Remainder(site.Geometry.Coordinates[0]-float64(177+k), 360) != 0 {
			t.Errorf("the points for %q are %+v and %+v", label, client, site)
		}
	}
	var picture struct {
		Text []string `xml:"text"`
	}
	testkit.Check(t, xml.Unmarshal([]byte(testkit.ReadFile(t, filepath.Join(dir, "m.svg"))), &picture))
	if !slices.Contains(picture.Text, labels[2]) {
		t.Errorf("the map has the texts %q", picture.Text)
	}
}

func TestLocateIsVerifiedWithItsTableOrItsModel(t *testing.T) {
	for question, want := range map[string]string{"-within 2": "7", "-within 6 -choose 2": "9430", "-within 6 -spend 2": "9430", "-choose 3": "7.8"} {
		dir, r := shell(t, "extform locate "+question+" -proof p.vipr.gz -o m.lp -start s.sol examples/villages.csv")
		_, command, _ := strings.Cut(r.Want(t, 0, "the optimum is "+want+"\n").Stderr, "to check it:\n")
		testkit.Shell(t, dir, command).Want(t, 0, "the optimum is "+want+"\n")
		testkit.Shell(t, dir, "extform verify m.lp p.vipr.gz").Want(t, 0, "the optimum is ")
		testkit.Shell(t, dir, "extform verify -within 9 examples/villages.csv p.vipr.gz").Want(t, 1, "p.vipr.gz:")
	}
}

func TestLocateCurve(t *testing.T) {
	dir, r := shell(t, "extform locate -within 6 -choose 2..50 -report r.json -plot c.svg examples/villages.csv")
	r.Want(t, 0, "wrote the curve to c.svg")
	if got := readLocateReport(t, dir); len(got.Curve) != 8 || got.Curve[0].Choose != 2 || got.Curve[0].Served != 9430 || got.Served != 15190 || len(got.Chosen) != 5 {
		t.Errorf("the report has %+v", got)
	}
}

func TestLocateGivesTheBestSoFar(t *testing.T) {
	testkit.Need(t, "timeout")
	dir := testkit.Workspace(t)
	list, _ := generate.Crowd(6000, 0, 1)
	testkit.WriteFile(t, dir, "list.csv", list)
	for _, c := range []struct {
		command, stopped, says string
		status                 int
	}{
		{"timeout -s INT --preserve-status 1.5 extform locate -time 10m", "interrupted", "interrupted; the answer is the best so far", 1},
		{"extform locate -time 0.3", "time", "The time is up.", 0},
	} {
		testkit.Shell(t, dir, c.command+" -choose 200 -report r.json -answer a.csv list.csv").Want(t, c.status, c.says, "from the best")
		if got := readLocateReport(t, dir); got.Stopped != c.stopped || got.Optimal || len(got.Chosen) > 200 || !(got.Bound < got.Radius) {
			t.Errorf("%s: the report has %+v", c.command, got)
		}
	}
}

func TestLocateRefuses(t *testing.T) {
	for args, want := range map[string]struct {
		status int
		text   string
	}{
		"":                                        {1, "say with -within"},
		"-spend 3":                                {1, "say with -within"},
		"-within 6 -choose 5..2":                  {2, "a rising range such as 1..20"},
		"-within 6 -choose 1..":                   {2, "a rising range such as 1..20"},
		"-within 6 -choose 3 -plot c.svg":         {2, "needs a range"},
		"-within 6 -choose 1..3 -proof p":         {2, "-proof is for one answer"},
		"-within 6 -answer a.xlsx":                {2, "end the name in .csv or .geojson"},
		"-within 6 -map m.png":                    {2, "-map writes SVG"},
		"-within 6 -map m.svg":                    {1, "-map needs coordinates"},
		"-within 6 -answer a.geojson":             {1, "GeoJSON needs coordinates"},
		"-within 6 -time 1s -effort 2":            {2, "not both"},
		"-within 6 -answer examples/villages.csv": {2, "input"},
	} {
		dir, r := shell(t, "extform locate examples/villages.csv "+args)
		r.Want(t, want.status, want.text)
		wantFiles(t, dir, "")
	}
}

func TestAReducedModelWithBuiltSitesAndCostsIsCertified(t *testing.T) {
	dir := testkit.Workspace(t)
	places := "name,x,y,cost,built\n"
	for k := range 3 { // pentagons, in which a corner reaches its two neighbours, and has a dearer twin
		for c, at := range [][2]int{{0, 100}, {95, 31}, {59, -81}, {-59, -81}, {-95, 31}} {
			places += fmt.Sprintf("p%d%d,%d,%d,1.5,%t\n", k, c, 1000*k+at[0], at[1], k+c == 0)
			places += fmt.Sprintf("q%d%d,%d,%d,4,false\n", k, c, 1000*k+at[0]+1, at[1])
		}
	}
	testkit.WriteFile(t, dir, "places.csv", places)
	testkit.Shell(t, dir, "extform locate -within 125 -proof p.vipr -o m.lp -report r.json places.csv; cat r.json").Want(t, 0, `"components": 2`, `"cost": 7.5`)
	for _, subject := range []string{"-within 125 places.csv", "m.lp"} {
		testkit.Shell(t, dir, "extform verify "+subject+" p.vipr").Want(t, 0, "the optimum is 7.5\n")
	}
}
