package search

import (
	"time"

	"github.com/wattfront/wattfront/dispatch"
)

// Duration returns the time of so many passes over every unit and hour of a case. It is at most a month,
// so that a sweep's solves can be added up without overflow.
func Duration(c *dispatch.Case, passes float64, forEach time.Duration) time.Duration {
	const month = 30 * 24 * time.Hour

	size := len(c.Units) * len(c.Demand.Hours())

	return time.Duration(min(passes*float64(size)*float64(forEach), float64(month)))
}
