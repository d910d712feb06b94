package decimal_test

import (
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/extform/extform/internal/decimal"
)

func TestPreciseHasThirtyDigits(t *testing.T) {
	for _, text := range []string{"0.1", "-0.3", "0.25", "7", "1000000.000001", "1.23456789012345e-7", "3.3e22"} {
		v, _ := strconv.ParseFloat(text, 64)
		s := decimal.Precise(v)
		miss, _ := new(big.Rat).SetString(text)
		miss.Sub(miss, new(big.Rat).SetFloat64(s.High)).Sub(miss, new(big.Rat).SetFloat64(s.Low))
		if left, _ := miss.Float64(); math.Abs(left) > 1e-30*math.Abs(v) {
			t.Errorf("%s is missed by %v", text, left)
		}
	}
}
