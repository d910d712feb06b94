package readers_test

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
)

const (
	distances = "client,Old Mill,Café\nAsh,2.5,7\nElm,5,4.75\nOak,1200.5,0\n"
	within5   = "min 0; Old Mill costs 1; Café costs 1; Ash: Old Mill in 1..Inf; Elm: Old Mill Café in 1..Inf; Oak: Café in 1..Inf"
)

var decimalCommas = strings.NewReplacer(",", ";", ".", ",").Replace(distances)

// Each of these gives the model within5.
var distanceTables = map[string]string{
	"clean":             distances,
	"semicolons":        replace(",", ";")(distances),
	"tabs":              replace(",", "\t")(distances),
	"decimal commas":    decimalCommas,
	"quoted commas":     "client,Old Mill,Café\nAsh,\"2,5\",7\nElm,5,\"4,75\"\nOak,\"1.200,5\",0\n",
	"thousands":         replace("1200.5", `"1,200"`)(distances),
	"thousands, German": replace("1200,5", "1.200")(decimalCommas),
	"thousands, French": replace("1200,5", "1\u202f200,5")(decimalCommas),
	"exponent":          replace("2.5", "25E-1")(distances),
	"mark":              "\ufeff" + distances,
	"UTF-16":            utf16Text("\ufeff"+replace(",", "\t")(distances), binary.LittleEndian),
	"Windows-1252":      replace("é", "\xe9")(distances),
	"accent apart":      replace("é", "e\u0301")(distances),
	"quotes and blanks": ` "` + strings.TrimSuffix(strings.NewReplacer(",", `" , "`, "\n", "\" \r\n \"").Replace(distances), ` "`),
	"blanks":            replace(",", " ,\u00a0")(distances),
	"empty lines":       replace("\n", "\n\n,,\n")(distances),
	"title":             "Distances by road\n\n" + distances,
	"padded titles":     "Distances;;\nExported;2024;\n" + decimalCommas,
	"title with commas": "Distances, by road, in km\n" + decimalCommas,
	"Excel's hint":      "sep=;\n" + decimalCommas,
	"padded":            replace("\n", ",,\n")(distances),
	"indented":          "," + replace("\n", "\n,")(distances),
	"empty corner":      replace("client", "")(distances),
	"corner a keyword":  replace("client", "Name")(replace(",", "\t")(distances)),
	"no way":            strings.NewReplacer("1200.5", "inf", ",7", ",").Replace(distances),
	"total":             distances + "Total,1208,11.75\n",
	"remarks":           "client,Old Mill,Café,Notes\nAsh,2.5,7,checked\nElm,5,4.75,\nOak,1200.5,0,\n",
	"pairs":             "from,to,km\nAsh,Old Mill,2.5\nAsh,Café,7\nElm,Old Mill,5\nElm,Café,4.75\nOak,Café,0\n",
	"pairs, site first": "Facility,Town,Weg\nOld Mill,Ash,2.5\nOld Mill,Elm,5\nCafé,Elm,4.75\nCafé,Oak,0\nCafé,Oak,0\n",
	"pairs from pandas": ",origin,dest,distance\n0,Ash,Old Mill,2.5\n1,Elm,Old Mill,5\n2,Elm,Café,4.75\n3,Oak,Café,0\n",
	"pairs with a cost": "source,target,cost\nAsh,Old Mill,2.5\nElm,Old Mill,5\nElm,Café,4.75\nOak,Café,0\n",
	"pairs from a GIS":  "OID,OriginID,DestinationID,Total_Length\n1,Ash,Old Mill,2.5\n2,Elm,Old Mill,5\n3,Elm,Café,4.75\n4,Oak,Café,0\n",
}

func readTable(text string, within float64, choose int) (*readers.Result, error) {
	return readers.Read(strings.NewReader(text), readers.Options{File: "t.csv", Within: within, Choose: choose})
}

func wantTable(t *testing.T, text string, within float64, choose int, want, notice string) {
	t.Helper()
	res, err := readTable(text, within, choose)
	if err != nil {
		t.Errorf("%q: %v", text, err)
		return
	}
	notices := strings.Join(res.Notices, "\n")
	if got := show(res.Model); want != "" && got != want || !strings.Contains(notices, notice) || notice == "" && notices != "" {
		t.Errorf("%q reads as\n%s\nwith %q, want\n%s\nwith %q", text, got, notices, want, notice)
	}
}

func TestATableHoweverItIsSaved(t *testing.T) {
	for name, text := range distanceTables {
		res, err := readers.Read(strings.NewReader(text), readers.Options{Within: 5})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := show(res.Model); got != within5 || res.Layout != readers.Table || res.Sites != 2 {
			t.Errorf("%s: read as %s with %d sites\n%s", name, res.Layout, res.Sites, got)
		}
	}
}

const twoSites = "min 0; A costs 1; B costs 1; p: A in 1..Inf; q: A B in 1..Inf"

// These need no reach, and are told by their content.
var markTables = map[string]string{
	",A,B\np,x,\nq,X,x\n":                                 twoSites,
	"id;A;B\np;TRUE;FALSE\nq;yes;1,0\n":                   twoSites,
	"client,site\np,A\nq,A\nq,B\n":                        twoSites,
	"site\tclient\nA\tp\nA\tq\nB\tq\n":                    twoSites,
	"client,site,covers\np,A,1\np,B,0\nq,A,1\nq,B,1\n":    twoSites,
	",A,B,weight\nCost,$3,0.5,\np,1,0,\nq,1,1,9\n":        "min 0; A costs 3; B costs 0.5; p: A in 1..Inf; q: A B in 1..Inf",
	"client,site,cost\np,A,3\nq,A,\nq,B,0.5\n":            "min 0; A costs 3; B costs 0.5; p: A in 1..Inf; q: A B in 1..Inf",
	"zip\t007\t12\n02134\t1\t0\n9\t1\t1\n":                "min 0; 007 costs 1; 12 costs 1; 02134: 007 in 1..Inf; 9: 007 12 in 1..Inf",
	"client,A\np,1\nq,1\n":                                "min 0; A costs 1; p: A in 1..Inf; q: A in 1..Inf",
	"client,Depot,B\np,1,0\nq,0,1\n":                      "min 0; Depot costs 1; B costs 1; p: Depot in 1..Inf; q: B in 1..Inf",
	"client,site\n1,7\n2,7\n2,8\n":                        "min 0; 7 costs 1; 8 costs 1; 1: 7 in 1..Inf; 2: 7 8 in 1..Inf",
	"client,\"A, \"\"old\"\"\",B\np,1,0\n5\" pipe,1,1\n":  `min 0; A, "old" costs 1; B costs 1; p: A, "old" in 1..Inf; 5" pipe: A, "old" B in 1..Inf`,
	"client,\"A\nnorth\",B\np,1,0\nq,1,1\nr,0,1\ns,0,1\n": "min 0; A\nnorth costs 1; B costs 1; p: A\nnorth in 1..Inf; q: A\nnorth B in 1..Inf; r: B in 1..Inf; s: B in 1..Inf",
}

func TestTablesWithoutDistances(t *testing.T) {
	for text, want := range markTables {
		if res, err := read(text); err != nil || show(res.Model) != want || len(res.Notices) > 0 {
			t.Errorf("%q: got %v, %v", text, res, err)
		}
	}
}

func TestChoose(t *testing.T) {
	const want = "max 0; A costs 0; B costs 0; served_p costs 30; served_q costs 1200; " +
		"p: A -1*served_p in 0..Inf; q: A B -1*served_q in 0..Inf; choose: A B in -Inf..1"
	wantTable(t, "client,A,Weight,B\np,1,30,9\nq,2,1200,2\n", 2, 1, want, "")
	wantTable(t, "client,site,km,population\np,A,1,30\nq,A,2,1200\nq,B,2,1200\n", 2, 1, want, "")
	wantTable(t, ",A,B,weight\ncost,5,6,\np,x,,30\nq,x,x,1200\n", 0, 1, want, "t.csv: -choose limits the number of sites, so their costs play no part; -spend limits the cost")
	wantTable(t, ",served_p\np,1\nchoose,0\n", 0, 2, "max 0; served_p costs 0; served__p costs 1; served__choose costs 1; "+
		"p: served_p -1*served__p in 0..Inf; choose: -1*served__choose in 0..Inf; choose_: served_p in -Inf..2", `t.csv:3: no site serves 1 of the 2 clients: "choose"`)
}

func TestWhatATableLeavesOpenIsPointedOut(t *testing.T) {
	const path = "min 0; a costs 1; b costs 1; c costs 1; a: a b in 1..Inf; b: a b in 1..Inf; c: c in 1..Inf"
	for _, c := range []struct{ text, want, notice string }{
		{",a,b,c\na,-,2,9\nb,2,-,9\nc,9,9,-\n", path, "from each place to itself for a distance of 0"},
		{"a,b,c\na,0,2,9\nb,2,0,9\nc,9,9,0\n", path, "t.csv:1: the header has one cell fewer"},
		{",a,b,c\na,0,2,\nb,2,0,NA\nc,9,9,0\n", path, "t.csv:2: cells without a distance, 2 in all"},
		{"from,to,km\na,b,2\nb,a,2\n", "", "no line pairs a place with itself"},
		{"from,to,km\np,Mill,2\nq,mill,2\n", "", `t.csv:3: "mill" and "Mill" are taken for two places`},
		{"Ort;A;B\n17;1,250;9\n4;9;2,500\n", "min 0; A costs 1; B costs 1; 17: A in 1..Inf; 4: B in 1..Inf", `t.csv:2: took the mark in "1,250" for one of decimals`},
		{"client,A,B,Capacity\np,2,9,1\nq,2,2,1\n", twoSites, `t.csv:1: left out the column "Capacity"`},
		{"client,X,Y,Z\np,2,9,9\n", "", "not for coordinates"},
		{",a,b,c\na,0,2,9\nb,,0,9\nc,,,0\n", path, "t.csv:3: one half of the matrix is empty"},
		{"site,p,q\nA,2,9\nB,9,2\n", "", `headed "site", but is taken for the clients`},
	} {
		wantTable(t, c.text, 5, 0, c.want, c.notice)
	}
	wantTable(t, "p,A\nq,B\n", 0, 0, "", `took "p" and "A" for the headings`)
}

func TestTableErrors(t *testing.T) {
	for within, cases := range map[float64]map[string]string{
		0: {
			distances:                            "t.csv:2: the table has distances, from 0 to 1200.5; say with -within",
			"client,site,distance\np,A,1\n":      "t.csv:1: the table has distances, from 1 to 1",
			"0\t12\t31\n12\t0\t14\n31\t14\t5\n":  `t.csv:1: the table has no header: it starts with the number "0"`,
			"p,A\nq,A\n":                         "t.csv:2: a heading of line 1 comes again as a label",
			"client,A,B,A\np,1,1,1\n":            `t.csv:1: the site "A" heads both column 2 and column 4`,
			",A,B\np,1,0\n\np,0,1\n":             `t.csv:4: the client "p" is also in line 2`,
			",A,B\np,1,0\nq,0,0\nr,,\n":          `t.csv:3: the model is infeasible, as no site serves 2 of the 3 clients: "q", "r"; -choose P`,
			"client,site\np,A\nq,\n":             `no site serves 1 of the 2 clients: "q"`,
			",A,B\np,1,0\nq,1":                   `t.csv:3: the line "q" ends after cell 2, and the header has 3`,
			",A,B\np,1,0\nq,1,maybe\n":           `t.csv:3: under "B": found "maybe", want 0, 1, x`,
			",A,,B\np,1,1,0\n":                   `t.csv:2: found "1" in column 3, which has no heading`,
			",A,B\n,1,0\np,1,1\n":                "t.csv:2: the line names no client",
			"client,site\np,\"A\nq,B\n":          "t.csv:2: a quote is not closed",
			"client,site\np,\"A\nq,\"B\"\nr,B\n": "t.csv:2: a quote is not closed",
			",A,B\ncost,1,\np,1,1\n":             `t.csv:2: "B" has no cost`,
			",p,q,cost\nA,1,1,5\n":               `t.csv:1: found a column "cost", want a line of that name`,
			"from,to,weight\np,A,3\np,B,4\n":     `t.csv:3: the weight of "p" is 4 here, and 3 above`,
			"name,lat,lon\np,40.1,73.9\n":        "t.csv:1: the list has coordinates; say with -within",
			"client,A,B\n":                       "t.csv:1: the file ends before the first client",
			"3 3\n1 1 1\n2 1 2\n2 2 3\n2 3 1\n":  "t.csv: there is no table",
			"PK\x03\x04":                         "are not read",
			"\xd0\xcf\x11\xe0\xa1\xb1":           "save the sheet as CSV",
		},
		5: {
			",A,B\np,6,7\nq,9,8.5\nr,1,1\n":          `no site serves 2 of the 3 clients: "p", "q"; -within 8.5 reaches all`,
			",A,B\np,1,0\nq,1,1\n":                   "t.csv: the table has only 0 and 1",
			",A,B\np,x,\n":                           `t.csv:2: under "A": found "x", want a distance`,
			",A,B\np,3 km,2\n":                       `found "2", but "3 km" in line 2 has another unit`,
			",A,B\np,-1,2\n":                         `found "-1", want no negative number`,
			"client,A,B\np,1,5,2\n":                  `t.csv:2: the line "p" has 4 cells, and the header has 3`,
			";A;B\np;1.250;3\n":                      `t.csv:2: under "A": the mark in "1.250" could be one of decimals or of thousands`,
			",A,B\np,\"1,250\",3\n":                  "could be one of decimals or of thousands",
			";A;B\np;1,5;3\nq;2.5;3\n":               `t.csv:3: under "A": found "2.5", but "1,5" in line 2 has another decimal mark`,
			",A,B\np,1.2.3,3\n":                      `found "1.2.3", want a finite number`,
			"a,b,c\n0,2,9\n2,0,9\n9,9,5\n":           `t.csv:1: the numbers in the first column, after "a", could be labels or data`,
			"a,0,2,9\nb,2,0,9\nc,9,9,0\n":            `t.csv:1: the numbers in the first line, after "a", could be labels or data`,
			"client,X,Y\np,1.5,2\n":                  `t.csv:1: the table has coordinates, but "X", "Y" could be distances`,
			"p,A,2\nq,B,3\n":                         "t.csv:1: the table has no header: its first line is a pair",
			"client,site\np,A\n":                     "t.csv:1: the pairs have no distance",
			"from,to,km,minutes\np,A,2,3\n":          `the columns "km" and "minutes" could both be the distance`,
			"A,B,C\n17,2,9\n4,9,2\n":                 `t.csv:1: the numbers in the first column, after "A", could be labels or data`,
			"Minimize\n x\nSubject To\n x >= 1\nEnd": "-within and -choose apply to a table, and this file is read as lp",
		},
	} {
		for text, want := range cases {
			_, err := readTable(text, within, 0)
			testkit.WantError(t, err, want)
		}
	}
}

func TestOtherLayoutsKeepTheirKeywordsUnderATablesName(t *testing.T) {
	for _, s := range samples {
		if slices.Contains([]readers.Layout{readers.MPS, readers.LP, readers.Pisinger, readers.HGR}, s.layout) {
			if res, err := readTable(s.text, 0, 0); err != nil || res.Layout != s.layout {
				t.Errorf("%s: got %v, %v", s.layout, res, err)
			}
		}
	}
}

// Labels of digits leave only the repeated clients to tell a list from a matrix.
func TestPairsAndMatrixGiveTheSameModel(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		clients, sites := 2+random.IntN(8), 2+random.IntN(8)
		matrix, pairs, rows := "", "i;j;d\n", []string{}
		for j := range sites {
			matrix += fmt.Sprint(",", 100+j)
		}
		for i := range clients {
			matrix += fmt.Sprint("\n", i)
			row := fmt.Sprint(i, ":")
			for j := range sites {
				hundredths := random.IntN(1000)
				if j == i%sites {
					hundredths = 415
				}
				matrix += fmt.Sprintf(",%d.%02d", hundredths/100, hundredths%100)
				pairs += fmt.Sprintf("%d;%d;%d,%02d\n", i, 100+j, hundredths/100, hundredths%100)
				if hundredths <= 415 {
					row += fmt.Sprint(" ", 100+j)
				}
			}
			rows = append(rows, row+" in 1..Inf")
		}
		for _, text := range []string{matrix, pairs} {
			res, err := readTable(text, 4.15, 0)
			testkit.Check(t, err)
			if got, want := show(res.Model), strings.Join(rows, "; "); !strings.HasSuffix(got, "costs 1; "+want) {
				t.Fatalf("seed %d: got\n%s\nwant\n%s", seed, got, want)
			}
		}
	}
}

func TestATablesMemoryFollowsThePairsInReach(t *testing.T) {
	const n, memory = 1500, 8 << 20 // the cells alone would take 18 MB
	var parts []io.Reader
	for j := range n {
		parts = append(parts, strings.NewReader(fmt.Sprint(",s", j)))
	}
	far := strings.Repeat(",9", n)
	for i := range n {
		parts = append(parts, strings.NewReader(fmt.Sprint("\nc", i)), strings.NewReader(far[:2*i]), strings.NewReader(",2"), strings.NewReader(far[2*i+2:]))
	}
	res, err := readers.Read(io.MultiReader(parts...), readers.Options{Within: 5, Memory: memory})
	testkit.Check(t, err)
	if size := res.Model.Size(); size.Rows != n || size.Columns != n || size.Nonzeros != n {
		t.Errorf("the size is %+v, want %d of each", size, n)
	}
}
