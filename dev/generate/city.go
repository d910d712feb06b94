package generate

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/extform/extform/model"
)

// earthRadius is in metres. The published values for the cities hold for this one.
const earthRadius = 6378100

// City returns the model that asks for the most people within so many metres of at most this
// many sites. With 0 sites it asks for the fewest sites that serve everyone. Each block of the
// city is a client and a site.
//
// The text has NODE_COORD_SECTION and the latitude and longitude of each block in degrees, and
// then DEMAND_SECTION and the people of each block.
func City(text string, sites int, metres float64) (*model.Model, error) {
	_, sections, _ := strings.Cut(text, "NODE_COORD_SECTION")
	where, who, _ := strings.Cut(strings.ReplaceAll(sections, "EOF", ""), "DEMAND_SECTION")
	degrees, errWhere := numbers(where)
	people, errWho := numbers(who)
	if err := errors.Join(errWhere, errWho); err != nil {
		return nil, err
	}
	n := len(people)
	if n == 0 || len(degrees) != 2*n {
		return nil, fmt.Errorf("the city has %d coordinates and %d demands, want two and one for each block", len(degrees), n)
	}
	if sites < 0 || !(metres >= 0) {
		return nil, fmt.Errorf("%d sites and %v metres are asked for, want neither below 0", sites, metres)
	}
	sets := blocksInReach(degrees, metres)
	if sites == 0 {
		b := minimize(allOpened(n))
		b.addEach(sets, model.AtLeast, 1)
		b.Objective = "sites"
		return b.Model, nil
	}
	for i := range people {
		people[i] = math.Trunc(people[i])
	}
	b := maximize(weighted('y', people))
	b.addClients(sets, 0)
	b.add(allOpened(n), model.AtMost, float64(sites))
	b.Objective, b.Rows[n].Name = "people", "budget"
	return b.Model, nil
}

func numbers(text string) (values []float64, err error) {
	for word := range strings.FieldsSeq(text) {
		v, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, fmt.Errorf("the city has %q, want a number", word)
		}
		values = append(values, v)
	}
	return values, nil
}

// blocksInReach lists for each block those within so many metres along a great circle.
func blocksInReach(degrees []float64, metres float64) [][]int32 {
	const radians = math.Pi / 180
	haversine := func(angle float64) float64 { return math.Pow(math.Sin(angle/2), 2) }
	angle, sets := min(metres/earthRadius, math.Pi), make([][]int32, len(degrees)/2)
	for i := range sets {
		latitude, longitude := radians*degrees[2*i], radians*degrees[2*i+1]
		for j := range sets {
			north, east := radians*degrees[2*j]-latitude, radians*degrees[2*j+1]-longitude
			if math.Abs(north) <= angle && haversine(north)+math.Cos(latitude)*math.Cos(latitude+north)*haversine(east) <= haversine(angle) {
				sets[i] = append(sets[i], int32(j))
			}
		}
	}
	return sets
}
