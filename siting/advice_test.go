package siting_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/siting"
)

const adviceFlag = `-column '[^']*'|-column [^\s;]+|-no-headings|-skip-incomplete|-within [\d.]+|-choose P|leave out -within|say with -within`

var (
	oneFlag = regexp.MustCompile(adviceFlag)
	// someAdvice matches flags that stand together.
	someAdvice = regexp.MustCompile(`(?:` + adviceFlag + `)(?: (?:` + adviceFlag + `))*`)
)

// following returns r as someone would change it who does just what some advice says.
func (r request) following(advice string) request {
	for _, flag := range oneFlag.FindAllString(advice, -1) {
		switch name, value, _ := strings.Cut(strings.TrimSuffix(flag, ","), " "); name {
		case "-column":
			r = r.with(strings.Trim(value, "'"))
		case "-no-headings":
			r = r.headless()
		case "-skip-incomplete":
			r = r.skipping()
		case "-within":
			r.Within, _ = strconv.ParseFloat(value, 64)
		case "-choose":
			r = r.chooseOne()
		case "leave":
			r.Within = 0
		case "say":
			r.Within = 5
		}
	}
	return r
}

// outcomes follows each advice in an error, and so on from there, and returns the models that come
// of it. It returns an error if some advice leads to none.
func (r request) outcomes(steps int) (models []string, deadEnd error) {
	short, _, err := r.run()
	if err == nil {
		return []string{short}, nil
	}
	message, _, _ := strings.Cut(err.Error(), "\nt.csv") // the notices after an error are no remedy for it
	all := someAdvice.FindAllString(message, -1)
	if all == nil || steps == 0 {
		return nil, err
	}
	for _, advice := range all {
		more, err := r.following(advice).outcomes(steps - 1)
		if models = append(models, more...); err != nil && deadEnd == nil {
			deadEnd = fmt.Errorf("%s: %w", advice, err)
		}
	}
	return models, deadEnd
}

// An adviceCase is a request that gets an error or a notice with some text. The advice there whose
// flags are given has to lead to the model that is wanted. The flags are assignments between
// semicolons, or else as they are typed.
type adviceCase struct {
	request
	text, flags, want string
}

// wantGoodAdvice follows all advice that each case gets. None may lead to a dead end, or get the same message again.
func wantGoodAdvice(t *testing.T, cases map[string]adviceCase) {
	t.Helper()
	const mostSteps = 4
	short := strings.NewReplacer(" -column ", ";", "-column ", "", "'", "")
	messageOf := func(r request, text string) string {
		_, notices, err := r.run()
		messages := strings.Split(notices, "\n")
		if err != nil {
			messages = []string{err.Error()}
		}
		if at := slices.IndexFunc(messages, func(m string) bool { return strings.Contains(m, text) }); at >= 0 {
			return messages[at]
		}
		return ""
	}
	for name, c := range cases {
		message, isOffered := messageOf(c.request, c.text), false
		for _, advice := range someAdvice.FindAllString(message, -1) {
			advice = strings.TrimSuffix(advice, ",")
			next := c.following(advice)
			models, deadEnd := next.outcomes(mostSteps)
			if deadEnd != nil || messageOf(next, c.text) == message {
				t.Errorf("%s: %s settles nothing: %v", name, advice, deadEnd)
			}
			if short.Replace(advice) == c.flags {
				if isOffered = true; !slices.Contains(models, c.want) {
					t.Errorf("%s: %s gives %q, want %q", name, advice, models, c.want)
				}
			}
		}
		if !isOffered {
			got, notices, err := c.run()
			t.Errorf("%s: want a message with %q that offers %s, got %q, %q, %v", name, c.text, c.flags, got, notices, err)
		}
	}
}

func TestADoubtShowsTheFlagForEachReading(t *testing.T) {
	const four = "Mill Ford | Ash: Mill | Elm: Ford | Oak: Mill Ford | Yew: Mill"
	beside := func(heading string, cells ...string) request {
		return within(5, fmt.Sprintf("village,Mill,Ford,%s / Ash,2.5,9.1,%s / Elm,9.5,4.2,%s / Oak,3.1,3.3,%s / Yew,4.4,8.8,%s", heading, cells[0], cells[1], cells[2], cells[3]))
	}
	wantGoodAdvice(t, map[string]adviceCase{
		"two measures": {within(500, od("OriginOID,DestinationOID,Total_Time,Total_Distance", "%[3]d,%[5]d,%[9]v,%[7]v")), "could both be the distance", "distance=Total_Distance", byNumber},
		"percentiles":  {within(500, od("from_id,to_id,travel_time_p25,travel_time_p75", "%[3]d,%[5]d,%[9]v,%[7]v")), "could both be", "distance=travel_time_p75", byNumber},
		"weights":      {within(500, od("client,site,km,Leute", "%[4]s,%[6]s,%[7]v,%[10]d")).chooseOne(), `"Leute" could`, "weight=Leute", weighted},
		"sides":        {within(500, od("a,b,c,note 1", "%[6]s,%[4]s,%[7]v,ok")), "which of", "client=b;site=a", byName},
		"whole":        {beside("z", "3", "1", "7", "2"), "whole among fractions", "skip=z", four},
		"larger":       {beside("z z", "420.5", "150.5", "2400.5", "30.5"), "far larger", "skip=z z", four},
		"smaller":      {beside("z", "0.1", "0.25", "0.3", "0.05"), "far smaller", "skip=z", four},
		"least":        {beside("z", "2.5", "4.2", "3.1", "4.4"), "the least of the others", "skip=z", four},
		"sum":          {beside("z", "11.6", "13.7", "6.4", "13.2"), "the sum of the others", "skip=z", four},
		"mean":         {beside("z", "5.8", "6.85", "3.2", "6.6"), "the mean of the others", "skip=z", four},
		"word":         {within(5, "village,Mill,Ford,Nearest / Ash,2,9,2 / Elm,9,4,4"), "its heading", "skip=Nearest", "Mill Ford | Ash: Mill | Elm: Ford"},
		"over 65":      {within(5, "village,Mill,People over 65 / Ash,2,7 / Elm,4,3").chooseOne(), "its heading", "weight=People over 65", "Mill | Ash*7: Mill | Elm*3: Mill"},
		"yearly":       {within(5, "village,Mill,Ford / Ash,2,9 / Elm,9,4 / Cost per year,1,5"), "its label", "cost=Cost per year", "Mill Ford*5 | Ash: Mill | Elm: Ford"},
		"odd name":     {within(5, "village,S1,S2,z / p,2,9,14 / q,9,4,8 / r,3,3,17 / s,1,7,11"), "not named like the others", "skip=z", "S1 S2 | p: S1 | q: S2 | r: S1 S2 | s: S1"},
		"running":      {within(5, "village,z,Mill / Ash,1,2 / Elm,2,4 / Oak,3,3 / Yew,4,5"), "count the lines", "skip=z", "Mill | Ash: Mill | Elm: Mill | Oak: Mill | Yew: Mill"},
		"marks":        {within(0, "village,z,Mill,Ford / Ash,70,1,0 / Elm,20,0,1").chooseOne(), "the others say yes or no", "weight=z", "Mill Ford | Ash*70: Mill | Elm*20: Ford"},
		"line":         {within(5, "village,Mill,Ford / Ash,2,9 / Elm,9,4 / Miete,900,1200"), `t.csv:4: the line "Miete"`, "cost=Miete", "Mill*900 Ford*1200 | Ash: Mill | Elm: Ford"},
		"sum line":     {within(5, "village,A,B,C / p,2,9,3 / q,9,2,3 / zusammen,11,11,6"), "the sum of the others", "skip=zusammen", "A B C | p: A C | q: B C"},
		"among ids":    {within(5, "ID,7,z,8,9 / p,2,3,9,3 / q,9,4,2,3"), "numbers for headings", "skip=z", "7 8 9 | p: 7 9 | q: 8 9"},
		"flags":        {within(5, "village,A,B,C / da,1,0,0 / p,2,9,3 / q,9,2,3 / r,3,3,3"), "only 0 and 1", "built=da", "A*0! B C | p: A C | q: B C | r: A B C"},
		"cost column":  {within(5, ",p,q,cost / A,2,3,5"), "want a line of that name", "site=#1", "A*5 | p: A | q: A"},
		"points":       {within(12, "village,n,e / Ash,52.1,13.3 / Elm,52.2,13.3 / Oak,52.6,13.3"), "could be coordinates", "lat=n;lon=e", "Ash Elm Oak | Ash: Ash Elm | Elm: Ash Elm | Oak: Oak"},
		"with points":  {within(5, "village,lat,lon,Mill,Ford / Ash,52.1,13.3,2.5,9.1 / Elm,52.2,13.3,9.5,4.2"), "could be distances", "site=Mill", "Mill Ford | Ash: Mill | Elm: Ford"},
		"no labels":    {within(5, "A,B / 2,9 / 9,4"), "labels or data", "client=none", "A B | 1: A | 2: B"},
		"no header":    {within(5, "2.5,9.5 / 9.5,4.5"), "has no header", "site=none", "1 2 | 1: 1 | 2: 2"},
		"first line":   {within(5, "p,2.5,9.5 / q,9.5,4.5"), "labels or data", "site=none", "1 2 | p: 1 | q: 2"},
		"axes":         {within(5, "id,pos_x,pos_y / p,0,0 / q,30,4"), "could be coordinates", "x=pos_x;y=pos_y", "p q | p: p | q: q"},
		"lettered":     {within(5, "town,Site X,Site Y / p,2,9 / q,9,4"), "could be distances", "site=Site X", "Site X Site Y | p: Site X | q: Site Y"},
		"three":        {within(5, "town,X,Y,Z / p,2,9,3 / q,9,4,7"), "could be distances", "site=X", "X Y Z | p: X Z | q: Y"},
		"amid sites":   {within(5, "town,n,e,A,B / p,52.125,13.375,2.5,9.1 / q,52.2,13.4,9.5,4.2 / r,52.6,13.2,3.1,3.3"), "could be coordinates", "skip=n;skip=e", "A B | p: A | q: B | r: A B"},
		"a town":       {within(5, "name,Mill,Poblacion / p,2.5,9.1 / q,9.5,4.2"), "a site of that name", "site=Poblacion", "Mill Poblacion | p: Mill | q: Poblacion"},
		"stray column": {within(5, ",z,A,B,C,D / A,30,0,4,20,24 / B,2,4,0,16,20 / C,28,20,16,0,4 / D,5,24,20,4,0"), "do not fit", "skip=z", "A B C D | A: A B | B: A B | C: C D | D: C D"},
		"stray line":   {within(5, ",A,B,C,D / A,0,4,20,24 / B,4,0,16,20 / C,20,16,0,4 / D,24,20,4,0 / z,30,2,28,5"), "do not fit", "cost=z", "A*30 B*2 C*28 D*5 | A: A B | B: A B | C: C D | D: C D"},
		"small pairs":  {within(5, ",a,b,t / 0,1,1,4 / 1,1,2,9 / 2,2,1,8 / 3,2,2,3"), "could name pairs", "client=a;site=b;distance=t", "1 2 | 1: 1 | 2: 2"},
		"list weights": {within(1, "name,x,y,Leute / p,0,0,70 / q,5,5,20").chooseOne(), "weights of the clients", "weight=Leute", "p q | p*70: p | q*20: q"},
		"two weights":  {within(500, od("a,b,c,demand", "%[4]s,%[6]s,%[7]v,1")).lists(villages, "").chooseOne(), `c.csv:5: the weight of "Ash" is 420 here`, "weight=people", weighted},
	})
}

func TestTheAdviceOfAnErrorLeadsToTheModel(t *testing.T) {
	const (
		near   = "p q r | p: p q | q: p q | r: r"
		two    = "A B | p: A | q: B"
		places = "1,p,10.01,20.01,900 / 2,q,10.02,20.02,100 / 3,r,11.5,21.5,200"
		pairs  = "p,A,2 / p,B,9 / q,A,9 / q,B,4"
	)
	wantGoodAdvice(t, map[string]adviceCase{
		"headless list":    {within(5, places).chooseOne(), "has no header", "-no-headings", "p q r | p*900: p q | q*100: p q | r*200: r"},
		"headless, named":  {within(5, "p,10.01,20.01 / q,10.02,20.02 / r,11.5,21.5"), "labels or data", "-no-headings", near},
		"headless pairs":   {within(5, pairs), "first line is a pair", "-no-headings;client=#1;site=#2;distance=#3", two},
		"which columns":    {within(5, pairs).headless(), "no headings that say", "client=#1;site=#2;distance=#3", two},
		"a bare matrix":    {within(5, "p,2,9 / q,9,4").headless(), "no headings that say", "site=none", "1 2 | p: 1 | q: 2"},
		"a pair again":     {within(0, "p,A / q,A / q,B"), "comes again", "-no-headings", "A B | p: A | q: A B"},
		"no coordinates":   {within(5, "").lists("name,n,e / p,10.01,20.01 / q,10.02,20.02 / r,11.5,21.5", ""), "has no coordinates", "lat=n;lon=e", near},
		"two latitudes":    {within(5, "name,lat,lon,latitude / p,0,20.01,10.01 / q,5,20.02,10.02 / r,9,21.5,11.5"), "could both be the latitude", "lat=latitude", near},
		"two populations":  {within(5, "name,x,y,pop,people / p,0,0,1,7 / q,9,9,2,8").chooseOne(), "could both be the weights", "weight=people", "p q | p*7: p | q*8: q"},
		"unknown costs":    {request{table: "name,x,y,weight,Miete / p,0,0,1,7 / q,9,9,1,4", Question: siting.Question{Within: 5, Spend: 7}}, "costs of the", "cost=Miete", "p*7 q*4 | p: p | q: q"},
		"numbers first":    {within(5, "z,x,y / 9,0,0 / 4,9,9"), "labels or data", "client=z", "9 4 | 9: 9 | 4: 4"},
		"no position":      {within(5, "name,lat,lon / p,10,20 / q,, / r,11,"), "such a gap: 2 of 3", "-skip-incomplete", "p | p: p"},
		"no weight":        {within(5, "name,x,y,pop / p,0,0,7 / q,9,9,").chooseOne(), `"q" has no weight`, "-skip-incomplete", "p | p*7: p"},
		"no cost":          {within(5, ",A,B,C / p,2,9,3 / q,9,4,3 / cost,1,1,"), `"C" has no cost`, "-skip-incomplete", two},
		"metres":           {within(5, "name,lat,lon / p,5200000,400000 / q,5200003,400004 / r,5200100,400000"), "want degrees", "x=lon;y=lat", near},
		"minutes under x":  {within(5, "name,x,y / p,11°00'E,47°00'N / q,11°01'E,47°01'N / r,11°30'E,47°30'N"), "want a decimal number", "lon=x;lat=y", near},
		"two kinds":        {within(5, "").lists("name,lat,lon / p,10.01,20.01", "name,x,y / A,20.02,10.02"), "both need", "lon=x;lat=y", "A | p: A"},
		"words as weights": {within(5, "name,x,y,pop / p,0,0,7 / q,9,9,many"), "want a number", "skip=pop", "p q | p: p | q: q"},
		"words as costs":   {within(5, ",A,B / p,2,9 / q,9,4 / cost,1,dear"), "want a number", "skip=cost", two},
		"two weights":      {within(0, "from,to,weight / p,A,3 / p,B,4"), "here, and 3 above", "skip=weight", "A B | p: A B"},
		"two cost lines":   {within(5, ",A,B / p,2,9 / q,9,4 / cost,1,1 / costs,2,2"), "are also in line", "cost=cost", two},
		"a weight line":    {within(5, "z,p,q / A,2,9 / B,9,4 / weight,1,1"), "want a column of that name", "site=z", two},
		"a line again":     {within(5, "a,b,c,d / p,15,2,7 / q,25,4,8 / p,25,9,3 / r,25,3,1"), "is also in line", "client=a;site=b", "15 25 | p: 15 | q: 25 | r: 25"},
		"a number above":   {within(5, "a,b,0 / p,A,2 / q,B,4"), "first line is a pair", "distance=0", two},
		"odd pairs":        {within(5, "z,a,b,t / k,1,5,4.5 / l,2,7,9.5 / m,3,7,3.5 / n,1,7,9.5 / o,3,9,4.5").chooseOne(), "may be no site", "client=a;site=b;distance=t", "5 7 9 | 1: 5 | 2: | 3: 7 9"},
		"a stray cell":     {within(5, ",A,,B / p,2,7,9 / q,9,,4"), "has no heading", "skip=#3", two},
		"two labels":       {within(5, "a,b,A,B / p,s,2,9 / q,t,3,8 / r,u,9,4 / v,w,7,3"), "the labels of the clients", "client=b", "A B | s: A | t: A | u: B | w: B"},
		"two joins":        {within(5, "client,site,km / p,A,2 / q,A,3").lists("a,b,pop / p,q,5 / q,p,6", ""), "the labels of the clients", "client=b", "A | p*6: A | q*5: A"},
		"ranks":            {within(1, "client,site,rank,pop / p,A,1,1 / p,B,2,1 / q,B,1,1 / q,A,2,1"), "no distance for -within", "distance=rank", two},
		"both at once":     {within(5, "a,b,km,lat,lon / p,A,2,1.1,1.2 / p,B,9,1.3,1.4 / q,A,9,1.5,1.6 / q,B,4,1.7,1.8"), "both coordinates and distances", "client=a;site=b;distance=km", two},
		"needs a radius":   {within(0, ",A,B / p,2,9 / q,9,4"), "has distances", "say with -within", two},
		"a list needs one": {within(0, "name,x,y / p,0,0 / q,3,4 / r,9,9"), "has coordinates", "say with -within", near},
		"only 0 and 1":     {within(5, ",A,B / p,1,0 / q,0,1"), "only 0 and 1", "leave out -within", two},
		"only marks":       {within(5, ",A,B / p,x, / q,,x"), "want a distance", "leave out -within", two},
		"out of reach":     {within(3, "client,A,B / p,2,9 / q,9,4"), "infeasible", "-within 4", two},
	})
}

func TestTheAdviceOfAWarningLeadsToTheModel(t *testing.T) {
	const near, two = "p q r | p: p q | q: p q | r: r", "A B | p: A | q: B"
	const times = "from,to,minutes / p,p,0 / p,q,30 / q,p,30 / q,q,0"
	wantGoodAdvice(t, map[string]adviceCase{
		"degrees":        {within(5, "name,X,Y / p,3.4,6.5 / q,3.41,6.51 / r,-3.2,-4.8"), "could be degrees", "lon=X;lat=Y", near},
		"latitude first": {within(5, "name,X,Y / p,6.5,103.4 / q,6.51,103.41 / r,7,104"), "could be degrees", "lat=X;lon=Y", near},
		"in two lists":   {within(5, "").lists("name,x,y / p,3.4,6.5 / q,4,7", "name,easting,northing / A,3.41,6.5 / B,4,7"), "could be degrees", "lon=x;lat=y;lon=easting;lat=northing", two},
		"points":         {within(5, "name,WKT / p,POINT (0 0) / q,POINT (3 4) / r,POINT (9 9)"), "took the points", "x=WKT.x;y=WKT.y", near},
		"built clients":  {within(5, times).lists("name,built / p,yes / q,no", ""), `left out the column "built"`, "built=built", "p*0! q | p: p | q: q"},
		"costly clients": {within(5, times).lists("name,cost / p,3 / q,4", ""), `left out the column "cost"`, "cost=cost", "p*3 q*4 | p: p | q: q"},
		"built counts":   {within(5, "name,x,y,existing / p,0,0,2 / q,9,9,0"), "more than yes and no", "built=existing", "p*0! q | p: p | q: q"},
		"other costs":    {within(5, "").lists("name,x,y / p,0,0", "name,x,y,Miete / A,1,1,30"), "left out the column", "cost=Miete", "A*30 | p: A"},
		"data first":     {within(5, "p,0,0 / q,3,4 / r,9,9").with("x=#2;y=#3"), "looks like those below", "-no-headings", near},
		"a place's name": {within(5, "Depot,0,0 / q,9,9").with("x=#2;y=#3"), "took 0 for the heading", "-no-headings", "Depot q | Depot: Depot | q: q"},
		"a first pair":   {within(0, "p,A / q,B"), "not for the first pair", "-no-headings", two},
		"numbered sites": {within(5, "p,2,9 / q,9,4"), "taken for labels", "-no-headings", "1 2 | p: 1 | q: 2"},
		"numbered lines": {within(5, "z,A / 10,2.5 / 20,3.5 / 35,4.5 / 70,1.5"), "took the numbers under", "client=z", "A | 10: A | 20: A | 35: A | 70: A"},
		"no labels":      {within(5, "z,A / 1.5,2.5 / 2.5,3.5"), "no column has labels", "client=z", "A | 1.5: A | 2.5: A"},
		"site lines":     {within(5, "site,p,q,r / A,2,9,3 / B,9,4,3"), "took the lines for the sites", "site=site", two + " | r: A B"},
		"client lines":   {within(5, "site,p,q / A,2,9 / B,9,4"), "is taken for the clients", "site=site", two},
		"many columns":   {within(5, "z,p,q,r / A,2,9,3 / B,9,4,3"), "outnumber", "site=z", two + " | r: A B"},
		"many partners":  {within(5, "a,b,km / A,p,2 / A,r,3 / B,q,4 / B,r,3"), "outnumber", "client=b;site=a", "A B | p: A | r: A B | q: B"},
		"an odd heading": {within(5, "village,S1,S2,S3,Hall / p,2,9,6,3 / q,9,4,7,8"), "not named like the others", "skip=Hall", "S1 S2 S3 | p: S1 | q: S2"},
	})
}

// Some advice is to change the file or the flags. Each case has the request before and after that.
func TestTheAdviceToChangeSomethingLeadsToTheModel(t *testing.T) {
	const two, pairs = "A B | p: A | q: B", "client,site,km / p,A,2 / q,B,4"
	for advice, c := range map[string]struct {
		before, after request
		want          string
	}{
		"head the columns lat, lat_min": {within(5, "name,a,b,c,d / p,47,5,11,2 / q,47,55,11,50").with("lat=a;lon=c"),
			within(5, "name,lat,lat_min,lon,lon_min / p,47,5,11,2 / q,47,55,11,50"), "p q | p: p | q: q"},
		"their headings have to change": {within(5, "name,lat,lon / p,-122,37"), within(5, "name,lon,lat / p,-122,37"), "p | p: p"},
		"name that with -sites":         {within(5, pairs).lists("name,a / p,1 / q,0", "").with("built=a"), within(5, pairs).lists("", "name,a / A,1 / B,0").with("built=a"), "A*0! B | p: A | q: B"},
		"its own label in both files":   {within(5, pairs).lists("name / p / p / q", ""), within(5, pairs).lists("name / p / q", ""), two},
		"needs columns such as lat":     {within(5, "name,pop,at / p,9,u / q,8,v"), within(5, "name,pop,at,lat,lon / p,9,u,1,1 / q,8,v,2,2"), "p q | p*9: p | q*8: q"},
		"give all costs in one":         {within(5, ",A,B / p,2,9 / q,9,4 / cost,$1,€1"), within(5, ",A,B / p,2,9 / q,9,4 / cost,$1,$1"), two},
		"give all distances in one":     {within(5, ",A,B / p,2 km,9 km / q,9 km,4000 m"), within(5, ",A,B / p,2 km,9 km / q,9 km,4 km"), two},
		"with two or four decimals":     {within(5, ";A;B / p;2.125;9 / q;9;4"), within(5, ";A;B / p;2.1250;9 / q;9;4"), two},
		"or inf if there is no way":     {within(5, ",A,B / p,2,far / q,9,4"), within(5, ",A,B / p,2,inf / q,9,4"), two},
		"leave the cell empty":          {within(5, ",A,B / p,2,-1 / q,9,4"), within(5, ",A,B / p,2, / q,9,4"), two},
		"needs quotes":                  {within(5, "client,site,km / p,A,2,5 / q,B,4"), within(5, `client,site,km / p,A,"2,5" / q,B,4`), two},
		"write each further quote":      {within(5, `client,site,km / p,"A,2 / q,B,4`), within(5, `client,site,km / p,"A",2 / q,B,4`), two},
		"in a column of that name":      {within(5, pairs+" / cost,A,1"), within(5, "client,site,km,cost / p,A,2,1 / q,B,4,1"), two},
		"an empty cell or 0 lets it":    {within(5, ",A,B,C / A,99,9,9 / B,9,99,4 / C,9,4,99").chooseOne(), within(5, ",A,B,C / A,,9,9 / B,9,,4 / C,9,4,"), "A B C | A: A | B: B C | C: B C"},
		"name two columns; keep one":    {within(5, "name,x,y,a,pop / p,0,0,1,7").with("weight=a;weight=pop"), within(5, "name,x,y,a,pop / p,0,0,1,7").with("weight=pop"), "p | p*7: p"},
	} {
		if _, notices, err := c.before.run(); !strings.Contains(fmt.Sprint(notices, err), advice) {
			t.Errorf("got %q and %v, want the advice %q", notices, err, advice)
		}
		if got, _, err := c.after.run(); got != c.want {
			t.Errorf("%s: got %q and %v, want %q", advice, got, err, c.want)
		}
	}
}

// jumble returns a small table of random columns, which mostly has no sensible reading.
func jumble(r *rand.Rand) string {
	headings := strings.Fields("a b c d e name client site from to km pop weight cost built lat lon x y X Y rank id 1 2 2.5 geometry")
	kinds := []func(line int) string{
		func(line int) string { return string(rune('p' + line)) },
		func(line int) string { return string(rune('p' + line/2)) },
		func(line int) string { return string(rune('A' + line%2)) },
		func(line int) string { return fmt.Sprint(line + 1) },
		func(line int) string { return fmt.Sprint(line/2 + 1) },
		func(line int) string { return fmt.Sprint(line%2 + 1) },
		func(int) string { return fmt.Sprint(r.IntN(2)) },
		func(int) string { return fmt.Sprint(r.IntN(900)) },
		func(int) string { return fmt.Sprint(float64(r.IntN(90)) / 10) },
		func(int) string { return fmt.Sprint(float64(r.IntN(90)) / 10) },
		func(int) string { return fmt.Sprint(47 + float64(r.IntN(900))/1000) },
		func(int) string { return []string{"", "3", "4"}[r.IntN(3)] },
		func(int) string { return fmt.Sprintf("POINT (%d %d)", r.IntN(99), r.IntN(99)) },
	}
	lines := make([][]string, 3+r.IntN(6))
	for _, k := range r.Perm(len(headings))[:2+r.IntN(4)] {
		lines[0] = append(lines[0], headings[k])
		kind := kinds[r.IntN(len(kinds))]
		for line := range lines[1:] {
			lines[line+1] = append(lines[line+1], kind(line))
		}
	}
	var text []string
	for _, cells := range lines[r.IntN(5)/4:] {
		text = append(text, strings.Join(cells, ","))
	}
	return strings.Join(text, " / ")
}

// A reading that is offered may not fit the later cells. But it is never refused for its flags, and never changes nothing.
func TestNoAdviceIsRefusedOrInVain(t *testing.T) {
	refusal := regexp.MustCompile(`has no effect|name the same column|name two columns|there is no column for|needs a second|needs two more`)
	for seed := range testkit.Scale[uint64](2000, 20_000) {
		random := rand.New(rand.NewPCG(seed, 32))
		r := within(5*float64(min(random.IntN(4), 1)), jumble(random)).chooseOne()
		_, _, before := r.run()
		for _, advice := range someAdvice.FindAllString(fmt.Sprint(before), -1) {
			if _, _, err := r.following(advice).run(); err != nil && (refusal.MatchString(err.Error()) || err.Error() == before.Error()) {
				t.Errorf("seed %d, %+v:\n%v\nand then with %s: %v", seed, r, before, advice, err)
			}
		}
	}
}
