package search

// bisect returns where tooLow turns from true to false.
func bisect(low, high float64, steps int, tooLow func(float64) bool) float64 {
	for range steps {
		middle := (low + high) / 2
		if tooLow(middle) {
			low = middle
		} else {
			high = middle
		}
	}

	return (low + high) / 2
}

const (
	// goldenSection is (3 - √5)/2, the smaller part of a length that is cut in the golden ratio.
	goldenSection = 0.3819660112501051

	// A step is known well enough within the sum of these, since the next pass of exchanges refines it.
	absoluteStepTolerance = 1e-7 // MW
	relativeStepTolerance = 1e-4
)

// goldenSectionSearch returns the step, from 0 to longest, at which f has a local minimum.
// Once done reports true, it returns the best so far.
func goldenSectionSearch(f func(step float64) float64, longest float64, done func() bool) float64 {
	low, high := 0.0, longest
	best := goldenSection * longest
	least := f(best)

	for high-low > absoluteStepTolerance+relativeStepTolerance*best && !done() {
		// Try the wider side of the bracket.
		trial := best + goldenSection*(high-best)
		if best-low > high-best {
			trial = best - goldenSection*(best-low)
		}

		// The worse of the two points becomes an end of the bracket.
		worse := trial
		value := f(trial)
		if value < least {
			worse = best
			best = trial
			least = value
		}

		if worse < best {
			low = worse
		} else {
			high = worse
		}
	}

	// The bracket never quite reaches its far end, where the minimum often is.
	if f(longest) <= least {
		return longest
	}

	return best
}
