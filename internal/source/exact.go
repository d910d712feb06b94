package source

import (
	"fmt"

	"github.com/extform/extform/internal/scan"
)

// A model holds its numbers as float64, and each stands for the shortest decimal that reads as it.
// An exact check is about those decimals, so its user has to hear where they are not the file's.

// Number is [scan.Number] for a number of a model.
func (s *File) Number(field []byte) (float64, error) {
	v, err := scan.Number(field)
	if err == nil && s.Exact {
		s.noticeLostDigits(field, v)
	}
	return v, err
}

// Bound is [scan.Bound] for a number of a model.
func (s *File) Bound(field []byte) (float64, error) {
	v, err := scan.Bound(field)
	if err == nil && s.Exact && scan.Possible(v, v) {
		s.noticeLostDigits(field, v)
	}
	return v, err
}

// noticeLostDigits tells of the first number in the file that is too long. It is no error, since
// programs that print 17 digits write 0.1 as 0.10000000000000001.
func (s *File) noticeLostDigits(field []byte, v float64) {
	if !s.lostDigits && scan.LosesDigits(field, v) {
		s.lostDigits = true
		s.Notice(s.Line, fmt.Sprintf("%s has more digits than a model holds, and counts as %v; any other such number is rounded too", scan.Quote(field), v))
	}
}

// RoundedSum returns what to say of a sum in this line that was rounded to v.
func (s *File) RoundedSum(line int, v float64) error {
	return s.FaultAt(line, fmt.Sprintf("a sum of numbers in this row or objective had to be rounded to %v, so verify cannot check a certificate against this file; "+
		"to check the rounded model, write it with extform -pi 1 -o rounded.lp", v))
}
