// Generate writes the covering instances and the list of places of examples/ into the
// folder that it is given.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./examples/generate FOLDER")
	}
	for name, text := range map[string]string{
		"steiner9.stn":  steiner(9, affineThird),
		"steiner15.stn": steiner(15, projectiveThird),
		"steiner27.stn": steiner(27, affineThird),
		"cycle5.scp":    cycle(5),
		"weighted.scp":  weighted(30, 14, seed),
		"towers.scp":    towers(2000, towersSeed),
		"valley.csv":    valley(),
	} {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), []byte(text), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// steiner lists the triples of a system on the points 0:n, in which third
// completes any two points to a triple.
func steiner(n int, third func(a, b int) int) string {
	text := line(n, n*(n-1)/6)
	for a := range n {
		for b := a + 1; b < n; b++ {
			if c := third(a, b); c > b {
				text += line(a+1, b+1, c+1)
			}
		}
	}
	return text
}

// affineThird gives the lines of an affine space over GF(3): each digit of three
// points sums to 0.
func affineThird(a, b int) (c int) {
	for place := 1; place <= max(a, b); place *= 3 {
		c += (6 - a/place%3 - b/place%3) % 3 * place
	}
	return c
}

// projectiveThird gives the lines of a projective space over GF(2).
func projectiveThird(a, b int) int { return (a + 1) ^ (b + 1) - 1 }

// cycle is the vertex cover of a cycle.
func cycle(n int) string {
	text := line(n, n) + line(slices.Repeat([]int{1}, n)...)
	for j := 1; j <= n; j++ {
		text += line(2) + line(j, j%n+1)
	}
	return text
}

// seed gives a weighted instance whose gap level 2 narrows and does not close.
const seed = 8

// weighted has costs from 10 to 15, and rows of three or four random columns.
func weighted(m, n int, seed uint64) string {
	random := rand.NewPCG(seed, 0)
	below := func(k int) int { return int(random.Uint64() % uint64(k)) }
	costs := make([]int, n)
	for j := range costs {
		costs[j] = 10 + below(6)
	}
	text := line(m, n) + line(costs...)
	for range m {
		var row []int
		for size := 3 + below(2); len(row) < size; {
			row = append(row, 1+below(n))
			slices.Sort(row)
			row = slices.Compact(row)
		}
		text += line(len(row)) + line(row...)
	}
	return text
}

// towersSeed gives an instance that cbc finds hard, and that tighten proves optimal.
const towersSeed = 2

// towers is the problem of serving n villages from towers in the fewest of them. The
// villages lie at random in a square, and a tower reaches about eight.
func towers(n int, seed uint64) string {
	const side, reach = 1000, 36
	random := rand.NewPCG(seed, 0)
	villages := make([][2]int, n)
	for j := range villages {
		villages[j] = [2]int{int(random.Uint64() % side), int(random.Uint64() % side)}
	}
	text := line(n, n) + line(slices.Repeat([]int{1}, n)...)
	for _, from := range villages {
		var row []int
		for j, to := range villages {
			if dx, dy := to[0]-from[0], to[1]-from[1]; dx*dx+dy*dy <= reach*reach {
				row = append(row, j+1)
			}
		}
		text += line(len(row)) + line(row...)
	}
	return text
}

// valley is a list of 30 made-up villages in a valley that winds from west to east. Each has its people
// and the cost of a clinic. One has a clinic already.
func valley() string {
	const built = 11
	random := rand.NewPCG(3, 0)
	below := func(k int) int { return int(random.Uint64() % uint64(k)) }
	stems := strings.Fields("Ash Birch Cold Elm Fox Hazel Mill Oak Stone Thorn")
	endings := []string{"ford", "bury", "wick"}
	text := "village,lat,lon,population,cost,built\n"
	for k := range len(stems) * len(endings) {
		bend := 60 * max(k%20-10, 10-k%20)
		north, east := 470000+bend+below(1400), 110000+200*k+below(500) // in 10,000ths of a degree
		people := 10 * (10 + below(14)*below(14))
		text += fmt.Sprintf("%s,%.4f,%.4f,%d,%d,%s\n", stems[k%len(stems)]+endings[k%len(endings)], float64(north)/1e4, float64(east)/1e4,
			people, 10*(8+below(12)), map[bool]string{true: "yes", false: "no"}[k == built])
	}
	return text
}

func line(numbers ...int) string { return strings.Trim(fmt.Sprint(numbers), "[]") + "\n" }
