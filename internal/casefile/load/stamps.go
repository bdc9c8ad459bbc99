package load

import (
	"slices"

	"github.com/wattfront/wattfront/internal/casefile/account"
)

// convention is whether a clock's times begin or end their intervals, and how that is known.
type convention struct {
	ends bool
	evidence
}

type evidence int

const (
	// byCustom is for a file that shows nothing either way. Most stamps begin their intervals.
	byCustom evidence = iota
	// unclear is for one that hints that they end them, and does not settle it.
	unclear
	byWholeDays
	byHeading
	byUser
)

var stampsQuestion = account.Question{
	Field: "stamps",
	Label: "Each time marks",
	Choices: []account.Choice{
		{Value: Begin, Label: "The beginning of its interval"},
		{Value: End, Label: "The end of its interval (hour ending)"},
	},
}

// settleStamps finds each clock's convention, and moves the slots of those that end their intervals.
func (r *reader) settleStamps(lines []*timeline) {
	stamped := slices.DeleteFunc(slices.Clone(lines), func(line *timeline) bool { return line.numbered })

	// Clocks whose headings do not say share one convention, which any of them may show.
	var shared convention

	for _, line := range stamped {
		shown := line.shownByDays()
		if shown.evidence > shared.evidence || shown.evidence == shared.evidence && !shown.ends {
			shared = shown
		}
	}

	for _, line := range stamped {
		switch heading := line.time.heading; {
		case line.ranged:
			line.convention = convention{false, byHeading}
		case r.Stamps != "" && (len(stamped) == 1 || !saysEnd(heading) && !saysBegin(heading)):
			line.convention = convention{r.Stamps == End, byUser}
		case saysEnd(heading) != saysBegin(heading):
			line.convention = convention{saysEnd(heading), byHeading}
		default:
			line.convention = shared
		}

		if line.ends {
			line.moveToBeginnings()
		}
	}
}

// shownByDays goes by where the times start and stop. Whole days run from midnight
// if times begin their intervals, and up to midnight if they end them.
func (l *timeline) shownByDays() convention {
	first := l.samples[0].slot
	last := l.samples[len(l.samples)-1].slot

	if l.isDated() {
		slots := l.sortedSlots()
		first = slots[0]
		last = slots[len(slots)-1]
	}

	opensAfterMidnight := first.offset == l.step
	closesAtMidnight := last.offset%day == 0

	switch {
	case first.offset == 0, !opensAfterMidnight && last.offset == day-l.step:
		return convention{false, byWholeDays}
	case opensAfterMidnight && closesAtMidnight:
		return convention{true, byWholeDays}
	case opensAfterMidnight || closesAtMidnight:
		return convention{false, unclear}
	}

	return convention{false, byCustom}
}

func (l *timeline) moveToBeginnings() {
	for k, s := range l.samples {
		if !l.isDated() && s.offset == 0 {
			s.offset = day
		}

		l.samples[k].slot = s.shifted(-l.step)
	}
}

// describeStamps records the chosen clock's convention, or asks for it where it could change a load.
func (r *reader) describeStamps(line *timeline) error {
	if line.numbered || line.ranged {
		return nil
	}

	// Hours that are all taken are the same, whichever hour each is called.
	matters := line.step < hour || line.isDated() && (r.Date != "" || len(line.days()) > 1)

	q := stampsQuestion
	q.Taken = "the beginning"
	if line.ends {
		q.Taken = "the end"
	}

	r.Offer(q)

	switch {
	case line.evidence == unclear && matters:
		return r.Ask(q,
			"the file does not show whether its times begin their intervals or end them, as in hour ending; say which")
	case line.evidence == byCustom && matters:
		r.Warn("Each time was taken to begin its interval, which the file does not show.").
			Advise("If they end them, say so (--stamps end).")
	case line.ends && line.evidence == byWholeDays:
		r.Assume("Each time was taken to end its interval, since only then does the file hold whole days.")
	case line.ends:
		r.Assume("Each time ends its interval.")
	}

	return nil
}
