package margins

import (
	"encoding/json"
	"math"
)

// Hourly has a value for each hour, even for one demand. Where there is none it holds NaN, which in JSON is null.
type Hourly []float64

// MarshalJSON writes a list of numbers and nulls.
func (h Hourly) MarshalJSON() ([]byte, error) {
	values := make([]*float64, len(h))

	for t := range h {
		if !math.IsNaN(h[t]) {
			values[t] = &h[t]
		}
	}

	return json.Marshal(values)
}

// Column takes one item's values from a table that is indexed [hour][item].
func Column(table [][]float64, item int) Hourly {
	values := make(Hourly, len(table))
	for t, row := range table {
		values[t] = row[item]
	}

	return values
}
