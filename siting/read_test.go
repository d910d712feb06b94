package siting_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/siting"
)

// od returns the lines of four clients and three sites under a header. In the format of a line,
// the operands are: 1 its number from 1 and 2 from 0, 3 the client's number and 4 name, 5 the
// site's number and 6 name, 7 the distance, 8 its rank, 9 a time, and 10 the client's weight.
func od(header, format string) string {
	distances := [][]float64{{120.5, 840.25, 1310.5}, {460.75, 390.5, 990.25}, {1220.5, 610.75, 240.5}, {1480.25, 930.5, 410.75}}
	lines := []string{header}
	for i, row := range distances {
		for j, d := range row {
			n := len(lines)
			lines = append(lines, fmt.Sprintf(format, n, n-1, i+1, []string{"Ash", "Birch", "Cedar", "Elm"}[i],
				j+1, []string{"Mill", "Ford", "Quay"}[j], d, rankOf(row, j), d/80, []int{420, 150, 2400, 300}[i]))
		}
	}
	return strings.Join(lines, "\n")
}

const (
	byNumber = "1 2 3 | 1: 1 | 2: 1 2 | 3: 3 | 4: 3"
	byName   = "Mill Ford Quay | Ash: Mill | Birch: Mill Ford | Cedar: Quay | Elm: Quay"
	weighted = "Mill Ford Quay | Ash*420: Mill | Birch*150: Mill Ford | Cedar*2400: Quay | Elm*300: Quay"
	matrix   = "Ash,120.5,840.25,1310.5 / Birch,460.75,390.5,990.25 / Cedar,1220.5,610.75,240.5 / Elm,1480.25,930.5,410.75"
	numbered = "Mill Ford Quay | 1: Mill | 2: Mill Ford | 3: Quay | 4: Quay"
)

var withoutLabels = strings.NewReplacer("Ash,", "", "Birch,", "", "Cedar,", "", "Elm,", "").Replace(matrix)

func TestTablesAsProgramsWriteThem(t *testing.T) {
	pairs := func(header, format string) request { return within(500, od(header, format)) }
	wantModels(t, map[string]readCase{
		"QGIS, linear":        {pairs("InputID,TargetID,Distance", "%[3]d,%[5]d,%[7]v"), byNumber, ""},
		"QGIS, with fid":      {pairs("fid,InputID,TargetID,Distance", `"%[1]d",%[4]s,%[6]s,%[7]v`), byName, ""},
		"QGIS, with WKT":      {pairs("WKT,InputID,TargetID,Distance", `"MULTIPOINT ((%[3]d 1),(%[5]d 2))",%[3]d,%[5]d,%[7]v`), byNumber, ""},
		"QGIS, standard":      {within(500, "ID,Mill,Ford,Quay / "+matrix), byName, ""},
		"QGIS, from 0":        {within(5, "ID,0,1 / 0,1.5,9.5 / 1,9.5,2.5"), "0 1 | 0: 0 | 1: 1", ""},
		"QNEAT":               {pairs("origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost", "%[3]d,%[5]d,%[3]d.5,%[9]v,%[5]d.25,%[7]v"), byNumber, `left out the column "exit_cost"`},
		"ArcGIS, near table":  {pairs("OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK", "%[1]d,%[3]d,%[5]d,%[7]v,%[8]d"), byNumber, ""},
		"ArcGIS, with points": {pairs("OID_,IN_FID,NEAR_FID,NEAR_DIST,FROM_X,FROM_Y,NEAR_X,NEAR_Y,NEAR_ANGLE", "%[1]d,%[3]d,%[5]d,%[7]v,%[3]d.5,%[3]d.1,%[5]d.5,%[5]d.1,%[9]v"), byNumber, ""},
		"ArcGIS, lines": {pairs("ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Length,Shape_Length", "%[1]d,%[4]s - %[6]s,%[3]d,%[5]d,%[8]d,%[7]v,%[9]v"),
			byNumber, ""},
		"ArcGIS, with names": {pairs("DestinationRank,Total_Distance,OriginName,OriginOID,DestinationName,DestinationOID", "%[8]d,%[7]v,%[4]s,%[3]d,%[6]s,%[5]d"), byName, ""},
		"ArcGIS, nearest only": {within(500, "OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK / 1,1,7,120.5,1 / 2,2,7,390.5,1 / 3,3,9,240.5,1 / 4,4,9,410.75,1"),
			"7 9 | 1: 7 | 2: 7 | 3: 9 | 4: 9", ""},
		"r5r":                 {pairs(`"","from_id","to_id","travel_time_p50"`, `"%[1]d","%[3]d","%[5]d",%[7]v`), byNumber, ""},
		"R, without a corner": {pairs("from_id,to_id,travel_time", "%[1]d,%[3]d,%[5]d,%[7]v"), byNumber, "one cell fewer"},
		"pandas, two indexes": {pairs(",Unnamed: 0,a,b,d", "%[2]d,%[2]d,%[3]d,%[5]d,%[7]v"), byNumber, ""},
		"pandas, stacked":     {pairs("level_0,level_1,0", "%[4]s,%[6]s,%[7]v"), byName, ""},
		"pandas, no index":    {within(500, "Mill,Ford,Quay / "+withoutLabels), numbered, "the lines are numbered from 1"},
		"pandas, an array":    {within(500, "0,1,2 / "+withoutLabels), "0 1 2 | 1: 0 | 2: 0 1 | 3: 2 | 4: 2", "the lines are numbered from 1"},
		"pandas, index":       {within(5, ",village,Mill,Ford / 0,Ash,2,9 / 1,Elm,9,4"), "Mill Ford | Ash: Mill | Elm: Ford", ""},
		"spopt":               {pairs("distance,name,DestinationName,demand", "%[7]v,%[6]s,%[4]s,%[10]d").chooseOne(), weighted, ""},
		"demand is a weight":  {pairs("facility,tract,distance,demand", "%[6]s,%[4]s,%[7]v,%[10]d").chooseOne(), weighted, ""},
		"demand is a client":  {pairs("facility,demand,distance", "%[5]d,%[3]d,%[7]v"), byNumber, ""},
		"no known word":       {pairs("Lfd,Weg,Rang,Hof,Werk", "%[1]d,%[7]v,%[8]d,%[3]d,%[5]d"), byNumber, ""},
		"sites first":         {pairs("name,DestinationName,distance", "%[6]s,%[4]s,%[7]v").with("site=name"), byName, ""},
		"two ids in a matrix": {within(5, "fid,ID,Mill,Ford / 1,1,2.5,9 / 2,2,9,4"), "Mill Ford | 1: Mill | 2: Ford", ""},
	})
}

func TestWhatStandsBesideTheDistances(t *testing.T) {
	const two = "village,Mill,Ford / Ash,2,9 / Elm,9,4 / "
	wantModels(t, map[string]readCase{
		"costs":      {within(5, two+`Cost (k$),"$10,000",5`), "Mill*10000 Ford*5 | Ash: Mill | Elm: Ford", ""},
		"built":      {within(5, two+"Built,yes, / cost,,7"), "Mill*0! Ford*7 | Ash: Mill | Elm: Ford", ""},
		"told lines": {within(5, two+"Preis,3,4 / da,0,1 / Summe,11,13").with("cost=preis;built=da;skip=Summe"), "Mill*3 Ford*0! | Ash: Mill | Elm: Ford", ""},
		"text":       {within(5, "Village,District,Population,Mill,Ford / Ash,North,50,2,9 / Elm,South,60,9,4"), "Mill Ford | Ash*50: Mill | Elm*60: Ford", `left out the column "District"`},
		"thousands":  {within(5, `village,pop,Mill / Ash,"1,580",2 / Elm,900,3`), "Mill | Ash*1580: Mill | Elm*900: Mill", "one of thousands"},
		"metres":     {within(1000, `village,Mill,Ford / Ash,"1,580",200 / Elm,900,"2,300"`), "Mill Ford | Ash: Ford | Elm: Mill", "one of thousands"},
		"units":      {within(5, "village,Mill,Ford / Ash,2 km,7km / Elm,12.5 km,0"), "Mill Ford | Ash: Mill | Elm: Ford", ""},
		"unit line":  {within(5, "client,site,d / -,-,[km] / p,A,2 / Total,,2"), "A | p: A", "skipped the units"},
		"times":      {within(30, "village,Mill,Ford / Ash,0:30,1:07 / Elm,0:30:01,0 days 00:25:00"), "Mill Ford | Ash: Mill | Elm: Ford", ""},
		"transposed": {within(5, "clinic,Ash,Elm,Oak,cost / Mill,2,9,3,7 / Ford,9,4,3,8 / weight,5,6,7,").with("site=clinic"), "Mill*7 Ford*8 | Ash*5: Mill | Elm*6: Ford | Oak*7: Mill Ford", ""},
		"site lines": {within(5, "site,Ash,Elm,Oak / Mill,2,9,3 / Ford,9,4,3"), "Mill Ford | Ash: Mill | Elm: Ford | Oak: Mill Ford", "took the lines for the sites"},
		"many sites": {within(5, "clinic,Ash,Elm,Oak / Mill,2,9,3 / Ford,9,4,3"), "Ash Elm Oak | Mill: Ash Oak | Ford: Elm Oak", "give -column site=clinic"},
		"square":     {within(5, "town,people,cost,Ash,Price / Ash,5,7,0,9 / Price,6,8,9,0"), "Ash*7 Price*8 | Ash*5: Ash | Price*6: Price", ""},
		"Depot S":    {within(5, "client,Depot S,Depot N / Ash,2,9 / Frank,9,4"), "Depot S Depot N | Ash: Depot S | Frank: Depot N", ""},
		"odd name":   {within(5, "village,S1,S2,S3,Hall / Ash,2,9,6,3 / Elm,9,4,7,8"), "S1 S2 S3 Hall | Ash: S1 Hall | Elm: S2", "not named like the others"},
		"far site":   {within(5, "village,Mill,Ford,City / Ash,2,9,41 / Elm,9,4,38 / Oak,3,5,44"), "Mill Ford City | Ash: Mill | Elm: Ford | Oak: Mill Ford", ""},
		"9999":       {within(5, "village,Mill,Ford,Quay / Ash,2,9999,9999 / Elm,9,4,9999 / Oak,3,5,1"), "Mill Ford Quay | Ash: Mill | Elm: Ford | Oak: Mill Ford Quay", ""},
		"pair facts": {within(5, "a,b,km,cost,existing / p,A,2,3,no / p,B,9,4,yes / q,A,9,3,no / q,B,1,4,yes"), "A*3 B*0! | p: A | q: B", ""},
		"two modes":  {within(5, "from,to,mode,km / p,A,bus,9 / p,A,car,2"), "A | p: A", "more than one line"},
		"odd cost":   {within(5, "client,site,km,Miete / p,A,2,30 / p,B,9,40 / q,A,9,30 / q,B,1,40"), "A B | p: A | q: B", "-column cost=Miete"},
		"no weights": {within(5, "village,pop,Mill / Ash,50,2").chooseOne().with("weight=none"), "Mill | Ash: Mill", `left out the column "pop"`},
	})
}

func TestOnlyOneSetOfPlacesIsCompleted(t *testing.T) {
	const path = "A B C | A: A B | B: A B C | C: B C"
	wantModels(t, map[string]readCase{
		"half":          {within(5, "from,to,km / A,B,3 / A,C,9 / B,C,4"), "B C A | A: B A | B: B C A | C: B C", "both directions"},
		"half, with 0":  {within(5, "from,to,km / A,A,0 / A,B,3 / A,C,9 / B,B,0 / B,C,4 / C,C,0"), path, "both directions"},
		"roads":         {within(5, "from,to,km / A,B,3 / B,C,4 / C,D,9"), "B C D A | A: B A | B: B C A | C: B C | D: D", "both directions"},
		"no own":        {within(5, "from,to,km / B,A,3 / A,B,3 / A,C,9 / B,C,4 / C,A,9 / C,B,4"), "A B C | B: A B C | A: A B | C: B C", "took that distance to be 0"},
		"the nearest":   {within(5, "from,to,km / 1,2,3 / 2,1,3 / 3,4,2 / 4,3,2"), "2 1 4 3 | 1: 2 1 | 2: 2 1 | 3: 4 3 | 4: 4 3", "took that distance to be 0"},
		"other places":  {within(5, "from,to,km / 1,1,9 / 1,2,3 / 2,1,4 / 2,2,9"), "1 2 | 1: 2 | 2: 1", ""},
		"sparse, apart": {within(5, "from,to,km / 1,2,1 / 2,1,4 / 3,1,2"), "2 1 | 1: 2 | 2: 1 | 3: 1", "does not serve the client of its own name"},
	})
}

// Here B and C have each pair of their numbers once, as the keys of pairs do.
func TestSitesThatFillAGridByChanceAreSites(t *testing.T) {
	r := within(4, "id,A,B,C,D,E,F / p,5,3,4,8,6,3 / q,6,3,5,4,2,7 / r,4,3,6,3,2,5 / s,5,7,4,3,3,8 / t,9,7,5,7,5,3 / u,7,7,6,9,4,6")
	wantModels(t, map[string]readCase{"grid": {r, "A B C D E F | p: B C F | q: B D E | r: A B D E | s: C D E | t: F | u: E", ""}})
}

// A square of distances is saved whole or by half, and with or without its labels.
func TestEachFormOfASquareGivesOneModel(t *testing.T) {
	const (
		named    = "A B C D | A: A B | B: A B C | C: B C D | D: C D"
		numbered = "1 2 3 4 | 1: 1 2 | 2: 1 2 3 | 3: 2 3 4 | 4: 3 4"
		both     = "both directions"
	)
	wantModels(t, map[string]readCase{
		"bare":          {within(5, "0,4,9,7 / 4,0,3,8 / 9,3,0,5 / 7,8,5,0"), numbered, "not for a header"},
		"bare triangle": {within(5, "0 / 4,0 / 9,3,0 / 7,8,5,0"), numbered, both},
		"only labels":   {within(5, "A,0,4,9,7 / B,4,0,3,8 / C,9,3,0,5 / D,7,8,5,0"), named, "not for a header"},
		"only a header": {within(5, "A,B,C,D / 0,4,9,7 / 4,0,3,8 / 9,3,0,5 / 7,8,5,0"), named, ""},
		"crossed out":   {within(5, ",A,B,C,D / A,X,4,9,7 / B,4,X,3,8 / C,9,3,X,5 / D,7,8,5,X"), named, "for a distance of 0"},
		"short lines":   {within(5, ",A,B,C,D / A,0 / B,4,0 / C,9,3,0 / D,7,8,5,0"), named, both},
		"zeros below":   {within(5, ",A,B,C,D / A,0,4,9,7 / B,0,0,3,8 / C,0,0,0,5 / D,0,0,0,0"), named, "only zeros"},
		"zeros above":   {within(5, "z,A,B,C,D / A,0,0,0,0 / B,4,0,0,0 / C,9,3,0,0 / D,7,8,5,0").with("site=z"), named, "only zeros"},
		"short heads":   {within(5, "town,a.,b.,c.,d. / A,0,,, / B,4,0,, / C,9,3,0, / D,7,8,5,0"), named, both},
		"two labels":    {within(5, "name,at,A,B,C,D / p,A,0,4,9,7 / q,B,4,0,3,8 / r,C,9,3,0,5 / s,D,7,8,5,0"), named, `left out the column "name"`},
		"no diagonal":   {within(5, ",A,B,C / B,4,, / C,9,3, / D,7,8,5"), "A B C D | B: A B C | C: B C D | D: C D | A: A B", both},
		"far diagonal":  {within(5, ",A,B,C / A,999,4,9 / B,4,999,3 / C,9,3,999"), "A B C | A: B | B: A C | C: B", "out of reach of itself"},
		"a title":       {within(5, "Roads / 0,4,9,7 / 4,0,3,8 / 9,3,0,5 / 7,8,5,0"), numbered, "not for a header"},
		"ids above":     {within(5, "client,0,5,3 / p,1,0,7 / q,2,6,0"), "0 5 3 | p: 0 5 | q: 0 3", ""},
		"ids beside":    {within(5, "id,A,B / 0,4,9 / 5,0,3 / 3,3,0"), "A B | 0: A | 5: A B | 3: A B", ""},
		"stairs":        {within(5, ",A,B,C,D / p,,3,4,9 / q,,,4,9 / r,,,,2 / s,,,,").chooseOne(), "A B C D | p: B C | q: C | r: D | s:", "out of reach"},
		"ids from 0":    {within(5, "z,A,B / 0,4,9 / 1,0,3 / 2,3,0"), "A B | 0: A | 1: A B | 2: A B", ""},
	})
}

const (
	villages = "fid,name,people / 1,Elm,300 / 2,Cedar,2400 / 3,Birch,150 / 4,Ash,420"
	depots   = "name,cost,built / Quay,7,no / Mill,8,yes / Ford,9,"
	joined   = "Mill*0! Ford*9 Quay*7 | Ash*420: Mill | Birch*150: Mill Ford | Cedar*2400: Quay | Elm*300: Quay"
)

func TestListsJoinATable(t *testing.T) {
	wantModels(t, map[string]readCase{
		"pairs":        {within(500, od("a,b,c", "%[6]s,%[4]s,%[7]v")).lists(villages, depots), joined, ""},
		"only names":   {within(500, od("from,to,km", "%[6]s,%[4]s,%[7]v")).lists("", "name / Quay / Mill / Ford"), byName, ""},
		"same ids":     {within(500, od("a,b,c", "%[5]d,%[3]d,%[7]v")).lists("id / 1 / 2 / 3 / 4", "id / 1 / 2 / 3"), byNumber, ""},
		"matrix":       {within(500, "village,Mill,Ford,Quay / "+matrix).lists(villages, depots), joined, ""},
		"transposed":   {within(5, ",p,q / A,2,9 / B,3,4 / C,9,9").lists("name,weight / q,5 / p,6", ""), "A B C | p*6: A B | q*5: B", ""},
		"other column": {within(5, "village,Mill,rain,Ford / Ash,2,1,9 / Elm,9,3,4").lists("", "site / Ford / Mill"), "Mill Ford | Ash: Mill | Elm: Ford", `left out the column "rain"`},
		"far client":   {within(5, "client,site,km / p,A,2 / q,A,3").lists("name / p / q / r", "").chooseOne(), "A | p: A | q: A | r:", `c.csv:4: t.csv lacks 1 of the clients: "r"`},
		"told weight":  {within(500, od("a,b,c,demand", "%[4]s,%[6]s,%[7]v,1")).lists(villages, "").with("weight=people").chooseOne(), weighted, ""},
	})
}

func TestListsWithCoordinates(t *testing.T) {
	const row = "1 2 3 | 1: 1 2 | 2: 1 2 | 3: 3"
	wantModels(t, map[string]readCase{
		"one list":    {within(5, "village,x,y,pop,cost / Ash,0,0,5,2 / Elm,3,4,6,3 / Oak,9,0,7,4"), "Ash*2 Elm*3 Oak*4 | Ash*5: Ash Elm | Elm*6: Ash Elm | Oak*7: Oak", ""},
		"two lists":   {within(5, "").lists("client,x,y,weight / p,0,0,3 / q,9,9,4", "site,X,Y / A,-3,4 / B,9,8"), "A B | p*3: A | q*4: B", ""},
		"sites given": {within(5, "id,x,y / A,-3,4 / B,9,8").lists("id,x,y / p,0,0 / q,9,9", ""), "A B | p: A | q: B", ""},
		"no labels":   {within(0.3, "x,y / 0.1,0 / 0.4,0 / -7,0"), row, "could be degrees"},
		"demand":      {within(5, "x,y,demand / 0,0,8 / 9,9,8"), "1 2 | 1*8: 1 | 2*8: 2", ""},
		"told":        {within(5, "nr;o;n / 1;0;0 / 2;3,0;4,0 / 3;9;9").with("x=o;y=n"), row, ""},
		"total":       {within(23, "id,lat,lon / 1,0,−0.1° / 2,0,0.1 / 3,0,9 / Total,0,9"), row, `left out the line "Total"`},
		"date line":   {within(23, "id,lat,lon / 1,0,179.9 / 2,0,-179.9 / 3,0,179.6"), row, ""},
		"pole":        {within(23, "id,Latitude,Longitude / 1,89.9,0 / 2,89.9,180 / 3,89.6,0"), row, ""},
		"a grid":      {within(1, "x,y,name / 0,0,a / 0,1,b / 0,5,c / 9,0,d / 9,1,e / 9,5,f"), "a b c d e f | a: a b | b: a b | c: c | d: d e | e: d e | f: f", ""},
		"degrees":     {within(0.15, "id,X,Y / 1,13.4,52.5 / 2,13.5,52.5 / 3,13.9,52.5"), row, "-column lon=X -column lat=Y"},
		"TSPLIB":      {within(5, "NAME : a, b / DIMENSION: 3 / EDGE_WEIGHT_TYPE : EUC_2D / NODE_COORD_SECTION / 1 0 0 / 2 3.0e+00 4 /   3 9 9 / EOF"), row, ""},
		"triples":     {within(5, "1 0 0 / 2 3 4 / 3 9 9"), row, "the number, the x and the y"},
		"any words":   {within(23, "id,stop_lon,stop_lat / 1,13.1,0.5 / 2,13.2,0.5 / 3,14.5,0.5"), row, ""},
		"unlocated":   {within(23, "id,lat,lon / 1,52.1,13 / 2,52.2,13 / 3,0,0"), row, `"3" has the latitude and longitude 0`},
		"same city":   {within(1, "account,city,x,y / a,Ash,0,0 / b,Ash,0,1 / c,Elm,5,5"), "a b c | a: a b | b: a b | c: c", ""},
		"same name":   {within(5, "name,x,y / a,0,0 / a,3,4 / c,9,9").with("client=none"), row, ""},
		"blanks":      {within(5, "id x y / 1 0 0 / 2 3 4 / 3 9 9"), row, ""},
	})
}

func TestCoordinatesInEachNotation(t *testing.T) {
	const lat, lon = -(47 + 7.0/60 + 35.5/3600), 0.5
	for _, text := range []string{
		`name,lat,lon / p,"47°07'35.5""S","0°30'00""E"`,
		`name,lat,lon / p,47°07'35.5"S,0°30'E`,
		`name;lat;lon / p;S 47° 7′ 35,5″;E 0,5°`,
		"name\tlat\tlon / p\t-47 07 35.5\t0d30m",
		`name,lat,lon / p,−47:07:35.5,0.5E`,
		`name,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW / p,47,7,35.5,S,0,30,0,E`,
		`name,lat,lat_min,lat_sec,lon,lon_min / p,-47,7,35.5,0,30`,
		`name,lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_dir / p,47,7,35.5,south,0,30,east`,
		`name;geom;pop / p;POINT(0.5 -47.126527777778);1,5`,
		`lat,lon,name / 47°07'35.5"S,0°30'E,p`,
		`WKT,name / MULTIPOINT Z ((0.5 -47.126527777778 0)),p`,
		`name,geometry / p,SRID=4326;POINT (5e-1 -47.126527777778)`,
	} {
		table, err := within(5, text).read()
		if err != nil || table.Geometry != siting.Sphere || table.Clients[0].Label != "p" || math.Hypot(table.Clients[0].At.X-lon, table.Clients[0].At.Y-lat) > 1e-11 {
			t.Errorf("%s: got %+v, %v", text, table, err)
		}
	}
}

func TestListsAsTheyAreFound(t *testing.T) {
	const near, weighed = "p q r | p: p q | q: p q | r: r", "p q r | p*1250: p q | q*7: p q | r*8: r"
	const times = "from,to,minutes / p,p,0 / p,q,30 / q,p,30 / q,q,0"
	wantModels(t, map[string]readCase{
		"no header":        {within(5, "Places / 7,Depot,10.5,20.5,A1 / 8,q,11.5,20.5,3").with("lat=#3;lon=#4"), "Depot q | Depot: Depot | q: q", "took it for data"},
		"two without":      {within(5, "").lists("p,0,0 / q,9,9", "A,1,1 / B,9,8").with("x=#2;y=#3").headless(), "A B | p: A | q: B", ""},
		"one of two":       {within(5, "").lists("p,0,0 / q,9,9", "name,x,y / A,1,1 / B,9,8").with("x=#2;y=#3").headless(), "A B | p: A | q: B", ""},
		"a joined one":     {within(5, ",A / p,2 / q,3").lists("p,70 / q,20", "").with("weight=#2"), "A | p*70: A | q*20: A", "took it for data"},
		"bare labels":      {within(5, "client,A,B / p,2,9 / q,9,4").lists("", "A / B").headless(), "A B | p: A | q: B", ""},
		"a year":           {within(5, ",A / p,2 / q,3").lists("Dorf,2020 / p,70 / q,20", "").with("weight=2020"), "A | p*70: A | q*20: A", ""},
		"a dated title":    {within(5, ",A / p,2 / q,3").lists("Exported,2024, / name,pop,area / p,70,1 / q,20,2", ""), "A | p*70: A | q*20: A", "skipped the title"},
		"bars in cells":    {within(5, "name,tags,x,y / p,a|b,0,0 / q,a|b|c,3,4 / r,c|d,9,9"), near, ""},
		"decimal commas":   {within(5, "Places, by region, 2020 / name;lat;lon / p;10,01;20,01 / q;10,02;20,02 / r;11,5;21,5"), near, "skipped the title"},
		"quotes and tabs":  {within(5, "name\tx\ty\tnote / \"p\"\t0\t0\t\"5 inch / q\t3\t4\t\"two / lines\" / r\t9\t9\t\"Old\" Mill"), near, ""},
		"three decimals":   {within(5, `name,lat,lon,pop / p,"44,567","4,901",1.250 / q,"44,571","4,905",7 / r,"45,123","5,250",8`), weighed, ""},
		"points among ;":   {within(5, `name;lat;lon;pop / p;44.567;4.901;1250 / q;44.571;4.905;7 / r;45.123;5.250;8`), weighed, ""},
		"metres as points": {within(5, "name,geometry / p,POINT (500000 0) / q,POINT (500003 4) / r,POINT (500009 9)"), near, ""},
		"one name":         {within(5, "name,x,y / a,0,0 / a,9,9 / a (line 2),20,0 / ,30,0").with("client=name"), "a (line 2) (line 2) a (line 3) a (line 2) line 5 | a (line 2) (line 2): a (line 2) (line 2) | a (line 3): a (line 3) | a (line 2): a (line 2) | line 5: line 5", "2 places share"},
		"whole degrees":    {within(5, "name,a,b,c,d / p,47,5,11,2 / q,48,55,11,50").with("lat=a;lon=c"), "p q | p: p | q: q", `if "b" has their minutes`},
		"swapped sites":    {within(5, "").lists("name,lat,lon / p,1.1,36 / q,1.11,36 / r,1.12,36", "name,lat,lon / A,1.1,36 / B,36,1.1"), "A B | p: A | q: A | r: A", `s.csv:3: latitude and longitude may have changed places for "B"`},
		"two currencies":   {within(5, "name,x,y,weight,cost / p,0,0,$7,€3"), "p*3 | p*7: p", ""},
		"needless gaps":    {within(5, "name,x,y,pop,cost / p,0,0,,1 / q,3,4,1,1 / s,,,1,1 / r,9,9,1,1").skipping(), near, "left out 1 of the 4 places"},
		"a built gap":      {within(5, "name,x,y,built / p,0,0,no / q,,,yes").skipping(), "p | p: p", "1 of them built"},
		"gaps in a join":   {within(5, "client,site,km / p,A,2 / q,B,3 / r,B,4").lists("name,pop / p,5 / q, / r,6", "").chooseOne().skipping(), "A B | p*5: A | r*6: B", "left out 1 of the 3"},
		"sites from list":  {within(5, times).lists("name,schools,Miete / p,2,5 / q,0,6", "").with("built=schools;cost=Miete"), "p*0! q*6 | p: p | q: q", ""},
		"no degrees":       {within(5, "name,lat,lon,x,y / p,1,1,0,0 / q,2,2,3,4 / r,3,3,9,9").with("lat=none"), near, ""},
	})
}

func TestAColumnWithoutEffectIsAnError(t *testing.T) {
	const pairs, points, grid = "client,site,km,a,b / p,A,2,1,1 / q,A,3,2,2", "name,other,x,y,a,b / p,s,0,0,1,1 / q,t,1,1,0,0", "z,A,B / p,2,9 / q,9,4"
	const list = "name,a,b / p,1,1 / q,0,2"
	for flags, requests := range map[string][]request{
		"built=a":       {within(5, grid).lists(list, ""), within(5, "id,x,y / A,0,0").lists(points, "")},
		"cost=a":        {within(5, grid).lists(list, "")},
		"weight=a":      {within(5, points).lists("id,x,y / A,0,0", "")},
		"lat=a;lon=b":   {within(5, pairs).with("distance=km"), within(5, grid).lists(list, "")},
		"x=x;y=y":       {within(5, points).with("lat=a;lon=b")},
		"site=other":    {within(5, points).with("client=name")},
		"client=other":  {within(5, points).with("client=name")},
		"client=none":   {within(5, pairs).with("distance=km")},
		"site=none":     {within(5, points)},
		"site=q":        {within(5, grid)},
		"weight=q":      {within(5, grid)},
		"distance=none": {within(5, grid)},
	} {
		for _, r := range requests {
			first, _, _ := strings.Cut(flags, ";")
			if short, _, err := r.with(flags).run(); err == nil || !strings.Contains(err.Error(), "-column "+first+" has no effect") {
				t.Errorf("%+v with %s: got %q, %v", r, flags, short, err)
			}
		}
	}
}

// A table of 0 and 1 shows that it is none of distances only at its end, and this one is longer than its sample.
func TestYesOrNoNeedsNoSecondReading(t *testing.T) {
	const clients = 30_000
	var b strings.Builder
	b.WriteString("client,A,B,C\n")
	for i := range clients {
		fmt.Fprintf(&b, "c%d,%d,1,0\n", i, i%2)
	}
	table, err := siting.Read(file("t.csv", b.String()), siting.Options{Within: math.Inf(1), OrYesOrNo: true, Memory: 64 << 20})
	testkit.Check(t, err)
	if s := table.Summary; !s.YesOrNo || len(table.Clients) != clients || s.Count != clients*3/2 || table.Notices != nil {
		t.Errorf("read %d clients as %+v, with %q", len(table.Clients), s, table.Notices)
	}
}

func TestFaultsAreNamedWithFileAndLine(t *testing.T) {
	const pairs, points = "client,site,km / p,A,2 / q,A,3 / r,B,4", "id,x,y / p,0,0 / q,1,1"
	for want, r := range map[string]request{
		`t.csv:3: the latitude of "q" is "-122.4", want degrees from -90 to 90; latitude and longitude may`:           within(5, "id,lat,lon / p,37,-122 / q,-122.4,37"),
		`s.csv:2: the longitude of "A" is "4000"`:                                                                     within(5, "id,lat,lon / p,37,-122").lists("", "id,lat,lon / A,3,4000"),
		`t.csv:3: found "€5", but "$2" in line 2 has another currency`:                                                within(5, "client,site,km / p,A,$2 / q,A,€5"),
		`t.csv:2: found "47°N", want E or W`:                                                                          within(5, "id,lat,lon / p,11°E,47°N"),
		`t.csv:2: the latitude of "p" is "47°75'"`:                                                                    within(5, "id,lat,lon / p,47°75',11°"),
		`t.csv:1: the table has neither distances nor coordinates`:                                                    within(5, "name,population,geometry / p,900,POLYGON (a) / q,100,POLYGON (b)"),
		`t.csv:1: -no-headings has no effect`:                                                                         within(5, pairs).lists("name / p / q / r", "").headless(),
		`s.csv:2: the state "built" of "A" is 1 here, and 0 in t.csv`:                                                 within(5, ",A / p,2 / built,no").lists("", "name,built / A,yes"),
		`c.csv:3: t.csv lacks 1 of the built sites: "q"`:                                                              within(5, "from,to,km / p,p,0 / q,p,3").lists("name,built / p,no / q,yes", "").with("built=built"),
		`t.csv:3: "q" has no y`:                                                                                       within(5, "id,x,y / p,0,0 / q,1,"),
		`s.csv:4: the site "A" is also in line 2`:                                                                     within(5, pairs).lists("", "site,cost / A,1 / B,2 / A,3"),
		`t.csv:3: c.csv lacks 1 of the clients, under "id": "q"`:                                                      within(5, pairs).lists("id / p / Q / r", ""),
		`c.csv:1: no column has the labels that t.csv gives its clients, such as "007"; line 2 of the list has "7.0"`: within(5, ",A / 007,2").lists("id / 7.0", ""),
		`s.csv:4: t.csv lacks 1 of the sites: "C"`:                                                                    within(5, ",A,B / p,2,3").lists("", "site / A / B / C"),
		`c.csv:1: no column has the labels that t.csv gives`:                                                          within(5, pairs).lists("id / u / v", ""),
		`c.csv:3: "q" has no weight`:                                                                                  within(5, pairs).lists("id,weight / p,1 / q,NA / r,2", "").chooseOne(),
		`s.csv:1: the sites have lon and lat, and the clients x and y`:                                                within(5, points).lists("", "id,lat,lon / A,3,4"),
		`c.csv:1: there is no table of distances, and the list has no coordinates`:                                    within(5, "").lists(villages, ""),
		`t.csv:1: there is no column for -column weight=Leute; t.csv has client, site, km`:                            within(5, pairs).with("weight=Leute"),
		`t.csv:1: -column skip=km and -column distance=km name the same column`:                                       within(5, pairs).with("skip=km;distance=km"),
		`t.csv:1: -column lat=km needs a second coordinate`:                                                           within(5, pairs).with("lat=km"),
		`t.csv:1: the table only sums up distances`:                                                                   within(5, "InputID,MEAN,STDDEV,MIN,MAX / 1,5.5,1.5,4,7 / 2,6.5,0.5,6,7"),
		`t.csv:2: the distances are of the type "GEO"`:                                                                within(5, "NAME: a / EDGE_WEIGHT_TYPE: GEO / NODE_COORD_SECTION / 1 0 0"),
		`t.csv:3: the file has 1 lines of points, and its DIMENSION is 2`:                                             within(5, "DIMENSION: 2 / NODE_COORD_SECTION / 1 0 0"),
		`t.csv:3: the model is infeasible, as no site serves 1 of the 2 clients: "q"; -within 1.415 reaches all`:      within(1, points).lists("", "id,x,y / A,0,0"),
	} {
		_, _, err := r.run()
		if e := (*siting.Error)(nil); !errors.As(err, &e) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// Only the first lines show a table's shape, and here they all have one client.
func TestATableLongerThanItsSample(t *testing.T) {
	const sites, memory = 6000, 16 << 20
	var b strings.Builder
	b.WriteString("fid,from_id,to_id,rank,minutes\n")
	for k := range 3 * sites {
		fmt.Fprintf(&b, "%d,%d,%d,%d,%.2f\n", k+1, k/sites+1, (k*7)%sites+1, k%sites+1, float64(k%sites)/100)
	}
	table, err := siting.Read(file("t.csv", b.String()), siting.Options{Within: 1, Memory: memory})
	testkit.Check(t, err)
	if s := table.Summary; len(table.Clients) != 3 || len(table.Sites) != sites || s.Distances != "minutes" || s.Count != 3*sites {
		t.Errorf("read %d clients and %d sites as %+v", len(table.Clients), len(table.Sites), s)
	}
}

func FuzzLists(f *testing.F) {
	f.Add(od("a,b,c,d", "%[6]s,%[4]s,%[7]v,%[8]d"), villages, depots, "weight=people")
	f.Add("village,Mill,Ford,Quay / "+matrix+" / Preis,1,2,3", "", depots, "cost=Preis;client=#1")
	f.Add("", "id,lat,lon,pop / p,1,2,3", "id,lat,lon,cost / A,1,2,3", "")
	f.Add("clinic,Ash,Elm / Mill,0:20,0:02 / weight,1,2", "", "", "site=clinic")
	f.Add("NAME: a / NODE_COORD_SECTION / 1 0 0 / 2 3 4", "", "", "client=none")
	f.Fuzz(func(t *testing.T, table, clients, sites, columns string) {
		for _, q := range []siting.Question{{}, {Within: 500}, {Within: 5, Choose: 1, Spend: 9}} {
			// An invalid model comes with its short form.
			if short, _, err := (request{table, clients, sites, columns, q, false, len(table)%2 == 0}).run(); err != nil && short != "" {
				t.Fatal(err)
			}
		}
	})
}
