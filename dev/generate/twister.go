package generate

import "math/bits"

// A twister is the Mersenne Twister MT19937. It is seeded and read as Python's random.Random
// is, so a few lines of Python can make the same models.
type twister struct {
	state [stateWords]uint32
	next  int // the word of state to renew and use next
}

const stateWords = 624

func newTwister(seed uint64) *twister {
	key := []uint32{uint32(seed)}
	if seed>>32 != 0 {
		key = append(key, uint32(seed>>32))
	}
	t := &twister{}
	s := &t.state
	spread := func(i int) uint32 { return s[i-1] ^ s[i-1]>>30 }
	s[0] = 19650218
	for i := 1; i < stateWords; i++ {
		s[i] = 1812433253*spread(i) + uint32(i)
	}
	// One pass round the state mixes the key in, and a second one scrambles it.
	for step := range 2*stateWords - 1 {
		i := 1 + step%(stateWords-1)
		if step < stateWords {
			k := step % len(key)
			s[i] = (s[i] ^ 1664525*spread(i)) + key[k] + uint32(k)
		} else {
			s[i] = (s[i] ^ 1566083941*spread(i)) - uint32(i)
		}
		if i == stateWords-1 {
			s[0] = s[i]
		}
	}
	s[0] = 1 << 31
	return t
}

// word returns 32 random bits.
func (t *twister) word() uint32 {
	s, i := &t.state, t.next
	t.next = (i + 1) % stateWords
	joined := s[i]&(1<<31) | s[t.next]&(1<<31-1)
	s[i] = s[(i+397)%stateWords] ^ joined>>1 ^ joined&1*0x9908b0df
	y := s[i]
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// fraction returns a number from 0 up to but not including 1, as Python's random() does.
func (t *twister) fraction() float64 {
	high, low := uint64(t.word()>>5), uint64(t.word()>>6)
	return float64(high<<26|low) / (1 << 53)
}

// integers returns n whole numbers from least to most, as n calls of Python's randint() do.
func (t *twister) integers(n int, least, most uint32) []float64 {
	choices := most - least + 1
	values := make([]float64, 0, n)
	for len(values) < n {
		v := t.word() >> bits.LeadingZeros32(choices)
		if v < choices {
			values = append(values, float64(least+v))
		}
	}
	return values
}
