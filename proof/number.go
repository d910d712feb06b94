package proof

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
)

// A number is an exact rational. Most are small, and machine words are many times faster for them
// than a big.Rat. Every operation that might overflow those words uses a big.Rat instead.
type number struct {
	num, den int64    // below 2⁶² in size, and not always in lowest terms; the zero number is 0
	large    *big.Rat // the value, unless it is nil; it is never changed
}

const smallBits = 62

func whole(v int64) number { return number{num: v, den: 1} }

func fromRat(r *big.Rat) number {
	if r.Num().BitLen() <= smallBits && r.Denom().BitLen() <= smallBits {
		return number{num: r.Num().Int64(), den: r.Denom().Int64()}
	}
	return number{large: r}
}

// decimalOf returns the shortest decimal that reads as the finite v.
func decimalOf(v float64) number {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return whole(int64(v))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'f', -1, 64)) // it reads any decimal
	return fromRat(r)
}

// numberSyntax leaves out exponents, with which a few characters could fill the memory. A fraction
// has no zeros in front, which big.Rat would read as octal.
var numberSyntax = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+|(0|[1-9]\d*)/[1-9]\d*)$`)

// parseNumber reads a whole number, a fraction or a decimal.
func parseNumber(text []byte) (v number, ok bool) {
	size, negative := bytes.CutPrefix(text, []byte("-"))
	v.den, ok = 1, true
	if slash := bytes.IndexByte(size, '/'); slash >= 0 {
		v.den, ok = parseDigits(size[slash+1:])
		size = size[:slash]
	}
	if num, isShort := parseDigits(size); isShort && ok && v.den > 0 {
		if v.num = num; negative {
			v.num = -num
		}
		return v, true
	}
	if !numberSyntax.Match(text) {
		return number{}, false
	}
	r, _ := new(big.Rat).SetString(string(text)) // it reads all of that syntax
	return fromRat(r), true
}

// parseDigits reads a whole number without a sign. It has up to 18 digits, and so is below 2⁶⁰.
func parseDigits(text []byte) (v int64, ok bool) {
	for _, digit := range text {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		v = 10*v + int64(digit-'0')
	}
	return v, 0 < len(text) && len(text) <= 18
}

// rat returns the value, which must not be changed.
func (a number) rat() *big.Rat {
	if a.large != nil {
		return a.large
	}
	return big.NewRat(a.num, max(a.den, 1))
}

func (a number) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.num, 0)
}

// fits reports whether a·b is so small that two such products can be added.
func fits(a, b int64) bool {
	return bits.Len64(uint64(max(a, -a)))+bits.Len64(uint64(max(b, -b))) < smallBits
}

func (a number) times(b number) number {
	if a.large == nil && b.large == nil && fits(a.num, b.num) && fits(a.den, b.den) {
		return number{num: a.num * b.num, den: a.den * b.den}
	}
	return fromRat(new(big.Rat).Mul(a.rat(), b.rat()))
}

func (a number) plus(b number) number {
	switch {
	case a.sign() == 0:
		return b
	case b.sign() == 0:
		return a
	case a.large == nil && b.large == nil:
		common := gcd(a.den, b.den)
		if forA, forB := b.den/common, a.den/common; fits(a.num, forA) && fits(b.num, forB) && fits(a.den, forA) {
			return number{num: a.num*forA + b.num*forB, den: a.den * forA}
		}
	}
	return fromRat(new(big.Rat).Add(a.rat(), b.rat()))
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// cmp returns the sign of a - b.
func (a number) cmp(b number) int { return a.plus(b.times(whole(-1))).sign() }

func (a number) isWhole() bool {
	if a.large != nil {
		return a.large.IsInt()
	}
	return a.num == 0 || a.num%a.den == 0
}

func (a number) ceil() number {
	if a.isWhole() {
		return a
	}
	r := a.rat()
	floor := new(big.Int).Div(r.Num(), r.Denom()) // Div rounds down for a positive divisor
	return fromRat(new(big.Rat).SetInt(floor)).plus(whole(1))
}

// append appends a in lowest terms.
func (a number) append(text []byte) []byte {
	if a.den == 1 {
		return strconv.AppendInt(text, a.num, 10)
	}
	return append(text, a.rat().RatString()...)
}

func (a number) String() string { return string(a.append(nil)) }
