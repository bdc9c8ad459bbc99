package dispatch

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
)

// Series has one value for each hour, or a single one for all hours. In JSON it is a list or a number. Nil is 0.
type Series []float64

// At returns the value of an hour, counted from 0.
func (s Series) At(hour int) float64 {
	switch len(s) {
	case 0:
		return 0
	case 1:
		return s[0]
	}

	return s[hour]
}

// MarshalJSON writes a number or a list.
func (s Series) MarshalJSON() ([]byte, error) {
	if len(s) == 1 {
		return json.Marshal(s[0])
	}

	return json.Marshal([]float64(s))
}

// UnmarshalJSON reads a number or a list.
func (s *Series) UnmarshalJSON(data []byte) error {
	var one *float64
	if json.Unmarshal(data, &one) == nil && one != nil {
		*s = Series{*one}
		return nil
	}

	return json.Unmarshal(data, (*[]float64)(s))
}

// fault returns what is wrong with a series in a plan of so many hours, or nothing.
func (s Series) fault(key string, hours int, least float64) string {
	if len(s) == 1 {
		hours = 1
	}

	return hourlyFault(s, key, hours, least)
}

// hourlyFault returns what is wrong with a list that needs a value for each hour, or nothing. An empty one is absent.
func hourlyFault(values []float64, key string, hours int, least float64) string {
	if len(values) > 0 && len(values) != hours {
		return fmt.Sprintf("%s has %s, and the demand has %s; they must cover the same hours",
			key, countHours(len(values)), countHours(hours))
	}

	for t, value := range values {
		if !(math.Abs(value) <= largestMW) {
			return fmt.Sprintf("%s is %g in hour %d; give a finite number no larger than %s",
				key, value, t+1, mw(largestMW))
		}

		if value < least {
			return fmt.Sprintf("%s is %g in hour %d; give %g or more", key, value, t+1, least)
		}
	}

	return ""
}

func countHours(hours int) string {
	if hours == 1 {
		return "1 hour"
	}

	return fmt.Sprintf("%d hours", hours)
}

// SetDemand replaces the demand. Each of the case's hourly lists that is the same in all
// hours is fitted to the new number of hours. Any other stays, for [Case.Validate] to name.
func (c *Case) SetDemand(demand Demand) {
	c.Demand = demand
	hours := len(demand.Hours())

	c.ReserveMW = fitted(c.ReserveMW, hours)

	for i := range c.Units {
		u := &c.Units[i]
		u.PminHourly = fitted(u.PminHourly, hours)
		u.PmaxHourly = fitted(u.PmaxHourly, hours)
	}

	for k := range c.Storage {
		c.Storage[k].Inflow = fitted(c.Storage[k].Inflow, 1)
	}

	network := cmp.Or(c.Network, c.UnenforcedNetwork)
	if network == nil {
		return
	}

	for k := range network.Buses {
		network.Buses[k].Load = fitted(network.Buses[k].Load, 1)
	}
}

// fitted returns a list that is constant at another length, and any other as it is.
func fitted(values []float64, length int) []float64 {
	if len(values) == 0 || slices.Min(values) != slices.Max(values) {
		return values
	}

	return slices.Repeat(values[:1], length)
}
