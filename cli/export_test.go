package cli

import (
	"encoding/json"

	"github.com/extform/extform/model"
	"github.com/extform/extform/tighten"
)

// ReportOf returns the part of a report that tells of a search with this result.
func ReportOf(found *tighten.Result) ([]byte, error) {
	return json.Marshal(newTightenReport(&model.Model{}, found, 0))
}
