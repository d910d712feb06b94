// Package mip holds what the readers of MPS and LP share.
package mip

import (
	"errors"
	"math"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/model"
)

// Unsupported names the sections whose content a linear model cannot hold.
var Unsupported = map[string]string{
	"SOS": "special ordered sets (SOS)", "SETS": "special ordered sets (SOS)",
	"QUADOBJ": "quadratic terms", "QMATRIX": "quadratic terms", "QSECTION": "quadratic terms",
	"QCMATRIX": "quadratic terms", "CSECTION": "cones", "INDICATORS": "indicator constraints",
	"GENCONS": "general constraints", "PWLOBJ": "piecewise-linear objectives", "PWL": "piecewise-linear constraints",
	"SCENARIOS": "multiple scenarios",
}

// Refuse returns the error for a model that has what [Unsupported] describes.
func Refuse(what string) error {
	return errors.New("the model has " + what + ", which extform cannot carry")
}

// CheckBounds refuses bounds that are infinite on the wrong side.
func CheckBounds(c model.Column) error {
	if math.IsInf(c.Lower, 1) || math.IsInf(c.Upper, -1) {
		return errors.New("column " + scan.Quote(c.Name) + " has an infinite bound on the wrong side")
	}
	return nil
}
