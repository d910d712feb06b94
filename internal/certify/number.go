package certify

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/extform/extform/internal/decimal"
)

// A number is an exact fraction, in two machine words while it fits them. Package proof has its own,
// so that one fault in arithmetic cannot both make a false step and accept it.
type number struct {
	top, bottom int64    // not always in lowest terms; bottom is positive, unless top is 0
	rat         *big.Rat // if not nil, it is the value instead; it is never changed
}

var zero, one = integer(0), integer(1)

func integer(v int64) number { return number{top: v, bottom: 1} }

// fromRat returns r as a number. It uses machine words if the sum of two such words cannot overflow.
func fromRat(r *big.Rat) number {
	if max(r.Num().BitLen(), r.Denom().BitLen()) > 62 {
		return number{rat: r}
	}
	return number{top: r.Num().Int64(), bottom: r.Denom().Int64()}
}

// fromFloat returns the shortest decimal that reads as the finite v. That is the number in the model's file.
func fromFloat(v float64) number {
	if math.Abs(v) < 1e15 && float64(int64(v)) == v {
		return integer(int64(v))
	}
	return fromRat(decimal.Rat(v))
}

// product returns a·b, and whether that is below 2⁶¹ in size.
func product(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low < 1<<61
}

func gcd(a, b int64) int64 {
	if b == 0 {
		return max(a, -a)
	}
	return gcd(b, a%b)
}

// big returns the value, which must not be changed.
func (a number) big() *big.Rat {
	switch {
	case a.rat != nil:
		return a.rat
	case a.top == 0:
		return new(big.Rat)
	}
	return big.NewRat(a.top, a.bottom)
}

func (a number) float() float64 {
	if a.rat == nil {
		return float64(a.top) / float64(max(a.bottom, 1))
	}
	v, _ := a.rat.Float64()
	return v
}

// words returns about how many machine words a takes.
func (a number) words() int {
	if a.rat == nil {
		return 1
	}
	return (a.rat.Num().BitLen()+a.rat.Denom().BitLen())/64 + 1
}

func (a number) sign() int {
	if a.rat == nil {
		return int(min(max(a.top, -1), 1))
	}
	return a.rat.Sign()
}

func (a number) isZero() bool { return a.rat == nil && a.top == 0 }

func (a number) negated() number {
	if a.rat == nil {
		return number{top: -a.top, bottom: a.bottom}
	}
	return number{rat: new(big.Rat).Neg(a.rat)}
}

func (a number) abs() number {
	if a.sign() < 0 {
		return a.negated()
	}
	return a
}

func (a number) times(b number) number {
	top, topFits := product(a.top, b.top)
	if bottom, fits := product(a.bottom, b.bottom); fits && topFits && a.rat == nil && b.rat == nil {
		return number{top: top, bottom: bottom}
	}
	return fromRat(new(big.Rat).Mul(a.big(), b.big()))
}

// over returns a/b, for a b that is not 0.
func (a number) over(b number) number {
	if b.rat != nil {
		return a.times(number{rat: new(big.Rat).Inv(b.rat)})
	}
	return a.times(number{top: b.bottom * int64(b.sign()), bottom: max(b.top, -b.top)}).reduced()
}

func (a number) plus(b number) number {
	if a.isZero() {
		return b
	} else if b.isZero() {
		return a
	}
	if a.rat == nil && b.rat == nil {
		widenA, widenB := int64(1), int64(1)
		if a.bottom != b.bottom {
			shared := gcd(a.bottom, b.bottom)
			widenA, widenB = b.bottom/shared, a.bottom/shared
		}
		first, firstFits := product(a.top, widenA)
		second, secondFits := product(b.top, widenB)
		if bottom, fits := product(a.bottom, widenA); fits && firstFits && secondFits {
			return number{top: first + second, bottom: bottom}
		}
	}
	return fromRat(new(big.Rat).Add(a.big(), b.big()))
}

func (a number) minus(b number) number { return a.plus(b.negated()) }

func (a number) below(b number) bool { return a.minus(b).sign() < 0 }

func (a number) equals(b number) bool { return a.minus(b).isZero() }

func lesser(a, b number) number {
	if b.below(a) {
		return b
	}
	return a
}

// reduced returns a in lowest terms.
func (a number) reduced() number {
	switch {
	case a.rat != nil || a.bottom == 1:
		return a
	case a.top == 0:
		return zero
	}
	shared := gcd(a.top, a.bottom)
	return number{top: a.top / shared, bottom: a.bottom / shared}
}

func (a number) isWhole() bool { return a.equals(a.floor()) }

func (a number) floor() number {
	switch {
	case a.rat != nil:
		return fromRat(new(big.Rat).SetInt(new(big.Int).Div(a.rat.Num(), a.rat.Denom())))
	case a.top == 0:
		return zero
	case a.top%a.bottom < 0:
		return integer(a.top/a.bottom - 1)
	}
	return integer(a.top / a.bottom)
}

func (a number) ceil() number { return a.negated().floor().negated() }

// appendTo appends a blank and a. viprchk reads no decimals, and misjudges a fraction that is not in
// lowest terms.
func (a number) appendTo(text []byte) []byte {
	if a = a.reduced(); a.rat != nil {
		return append(append(text, ' '), a.rat.RatString()...)
	}
	text = strconv.AppendInt(append(text, ' '), a.top, 10)
	if a.bottom > 1 {
		text = strconv.AppendInt(append(text, '/'), a.bottom, 10)
	}
	return text
}
