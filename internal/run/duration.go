package run

import (
	"fmt"
	"runtime"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// longWait is the time from which a user is told, before a run starts, how long it will take.
const longWait = time.Minute

// LongWait returns a warning if some runs, one after another, will take long on this machine. Otherwise it is empty.
func LongWait(runs ...*Run) string {
	// A front's solves share the cores, as far as its waves are wide.
	const widestWave = 8

	if !runs[0].IsFront() {
		return warnOfWait(runs, 1, "Fewer evaluations would be quicker.")
	}

	advice := "Points appear as they are found. Fewer weights and points, or one question, would be quicker."

	return warnOfWait(runs, min(runtime.GOMAXPROCS(0), widestWave), advice)
}

// LongWaitForAll is LongWait for a study's runs, which are solved side by side.
func LongWaitForAll(runs []*Run) string {
	return warnOfWait(runs, min(runtime.GOMAXPROCS(0), len(runs)), "Fewer seeds or evaluations would be quicker.")
}

func warnOfWait(runs []*Run, cores int, advice string) string {
	var seconds float64
	for _, r := range runs {
		seconds += r.duration().Seconds() / float64(cores)
	}

	if seconds < longWait.Seconds() {
		return ""
	}

	return fmt.Sprintf("With %s, this takes %s. %s", sizeOf(runs[0].Case), present.Wait(seconds), advice)
}

// duration estimates the run's time on one core.
func (r *Run) duration() time.Duration {
	cfg, err := r.config()
	if err != nil {
		return 0 // such a run is refused at once
	}

	// The baseline is another question, of about the same length.
	if r.AsksBeyondBaseline() {
		return 2 * cfg.Duration(r.Case)
	}

	return cfg.Duration(r.Case)
}

func sizeOf(c *dispatch.Case) string {
	size := present.Plural(len(c.Units), "unit")
	if hours := len(c.Demand.Hourly); hours > 0 {
		size += " over " + present.Plural(hours, "hour")
	}

	return size
}
