package present

import "math"

// Wait writes an estimate of so many seconds, no more finely than it can be known: "about 3 minutes".
func Wait(seconds float64) string {
	const (
		minute = 60
		hour   = 60 * minute
		day    = 24 * hour
	)

	about := func(count, step float64, unit string) string {
		return "about " + Plural(int(step*max(math.Round(count/step), 1)), unit)
	}

	switch {
	case seconds < 5:
		return "a few seconds"
	case seconds < 55:
		return about(seconds, 5, "second")
	case seconds < 10*minute:
		return about(seconds/minute, 1, "minute")
	case seconds < 90*minute:
		return about(seconds/minute, 5, "minute")
	case seconds < 2*day:
		return about(seconds/hour, 1, "hour")
	}

	return about(seconds/day, 1, "day")
}
