package readers_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/readers"
)

func readExactly(text string) (*readers.Result, error) {
	res, err := readers.Read(strings.NewReader(text), readers.Options{File: "f", Exact: true})
	if err != nil {
		return nil, err
	}
	return res, res.Rounded
}

// ranged returns an MPS file with one row, which has a range.
func ranged(sense, rhs, width string) string {
	return "NAME\nROWS\n N o\n " + sense + " c\nCOLUMNS\n x c 1\nRHS\n s c " + rhs + "\nRANGES\n s c " + width + "\nENDATA\n"
}

func TestARangeEndsAtTheSumOfItsDecimals(t *testing.T) {
	for text, want := range map[string]string{
		ranged("G", "0.1", "0.2"):                  "0.1..0.3",
		ranged("L", "0.8", "0.7"):                  "0.1..0.8",
		ranged("E", "0.1", "0.7"):                  "0.1..0.8",
		ranged("E", "0.3", "-0.1"):                 "0.2..0.3",
		ranged("G", "-0.1", "0.30000000000000004"): "-0.1..0.20000000000000004",
	} {
		wantModel(t, text, "min 0; x costs 0 in 0..Inf; c: x in "+want)
	}
}

func TestARoundedSumIsNotExact(t *testing.T) {
	for text, line := range map[string]int{
		"min\n 1e9 x + 1e-9 x\nst\nend":                               2,
		"min\n x + 1e9 + 1e-9\nst\nend":                               2,
		"min\n x\nst\n x >= 0\n 1e9 x - 1e-9 x >= 1e9\nend":           5,
		"min\n x\nst\n 1e9 x - 1e-9 >= 1e9\nend":                      4,
		"min\n x\nst\n 1e9 <= 1e9 x - 1e-9\nend":                      4,
		"min\n x\nst\n 0 <= x + 1e-9 <= 1e9\nend":                     4,
		"min\n x\nst\n x + 2y + 1e-9 <= 1e9\nend":                     4,
		ranged("L", "1e9", "1e-9"):                                    4,
		ranged("G", "0.1", "0.19999999999999998"):                     4,
		strings.Replace(ranged("G", "1e9", "1e-9"), "s c", "*s c", 2): 4,
	} {
		_, err := read(text)
		testkit.Check(t, err)
		_, err = readExactly(text)
		testkit.WantError(t, err, fmt.Sprintf("f:%d: a sum of numbers in this row or objective had to be rounded", line))
	}
}

func TestAnExactSumIsThatOfFractions(t *testing.T) {
	numbers, accepted := strings.Fields("1e9 1e-9 0.1 0.7 3 123456789.012345"), 0
	for seed := range uint64(2000) {
		random, sum, terms := rand.New(rand.NewPCG(seed, 32)), new(big.Rat), ""
		for range 2 + random.IntN(4) {
			number := []string{"+", "-"}[random.IntN(2)] + numbers[random.IntN(len(numbers))]
			v, _ := new(big.Rat).SetString(number)
			sum, terms = sum.Add(sum, v), terms+" "+number[:1]+" "+number[1:]+" x"
		}
		nearest, _ := sum.Float64()
		res, err := readExactly("min\n" + terms + "\nst\nend")
		if fits := decimal.Rat(nearest).Cmp(sum) == 0; fits != (err == nil) || fits && res.Model.Columns[0].Cost != nearest {
			t.Fatalf("%s is %v, and gives %v, %v", terms, sum, res, err)
		} else if fits {
			accepted++
		}
	}
	if accepted < 500 || accepted > 1900 {
		t.Errorf("%d of 2000 sums are exact, so one kind is hardly tested", accepted)
	}
}

func TestANumberThatLosesDigitsGetsANotice(t *testing.T) {
	for _, text := range []string{"min\n § x\nst\nend", "min\n x\nst\n x >= §\nend", ranged("G", "§", "0"), "1 1\n§\n1 1\n", "a\nn 1\nc §\n1,1,1,1\n",
		"NAME\nROWS\n N o\nCOLUMNS\n x o §\nENDATA\n", "NAME\nROWS\n N o\nCOLUMNS\n x o 1\nBOUNDS\n UP b x §\nENDATA\n"} {
		for number, loses := range map[string]bool{
			"0.10000000000000001": true, "9007199254740993": true, "1e-400": true, "1.23456e-320": true,
			"0.30000000000000004": false, "0.250000000000000000": false, "0": false, "0.0E+00": false, "1200000000000000000": false,
		} {
			res, err := readExactly(strings.Replace(text, "§", number, 1))
			testkit.Check(t, err)
			if strings.Contains(fmt.Sprint(res.Notices), `"`+number+`" has more digits than a model holds`) != loses {
				t.Errorf("%s in %q gives the notices %q", number, text, res.Notices)
			}
		}
	}
}
