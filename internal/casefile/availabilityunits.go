package casefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/technology"
)

// What the values of an availability can be.
const (
	inMW       = "MW"
	asFraction = "fraction"
	inPercent  = "percent"
)

var availabilityUnitQuestion = account.Question{
	Field: "availability_unit",
	Label: "The availability's values are",
	Choices: []account.Choice{
		{Value: inMW, Label: "MW"},
		{Value: asFraction, Label: "Fractions of capacity"},
		{Value: inPercent, Label: "Percentages of capacity"},
	},
}

func (a *available) capacity() (mw float64) {
	for _, u := range a.units {
		mw += u.Pmax
	}

	return mw
}

// statedUnit returns the unit that the series' cells or heading give, or nothing.
func (a *available) statedUnit() string {
	const fractionWords cells.Vocabulary = "pu fraction share cf factor"

	heading := strings.Replace(strings.ToLower(a.Heading), "p.u", "pu", 1)

	switch {
	case a.InPercent:
		return asFraction // they have been divided
	case a.InMW:
		return inMW
	case strings.Contains(heading, "%") || cells.Vocabulary("pct percent").HasWordOf(heading):
		return inPercent
	case fractionWords.HasWordOf(heading) && slices.Max(a.Hourly) <= 1:
		return asFraction
	}

	return ""
}

// evidentUnit returns the only unit that the series' values suit, or nothing.
func (a *available) evidentUnit() string {
	// A plant this large that never gives more than 1 MW is not worth a column.
	const largeMW = 10

	switch peak := slices.Max(a.Hourly); {
	case peak > 100:
		return inMW
	case peak > 0 && peak <= 1 && a.capacity() >= largeMW:
		return asFraction
	}

	return ""
}

// settleAvailabilityUnits goes by each series' heading, the user's word, its values, and then the other series.
func (r *reader) settleAvailabilityUnits(series []*available) error {
	q := availabilityUnitQuestion

	asked := strings.Replace(strings.ToLower(r.Availability.Unit), "mw", inMW, 1)
	if err := q.Check(asked); err != nil {
		return err
	}

	var shown []string

	for _, a := range series {
		a.unit = cmp.Or(a.statedUnit(), asked, a.evidentUnit())
		if a.unit != "" && !a.InPercent && !slices.Contains(shown, a.unit) {
			shown = append(shown, a.unit)
		}
	}

	for _, a := range series {
		peak := slices.Max(a.Hourly)

		switch {
		case a.unit != "":
		case len(shown) == 1 && (shown[0] != asFraction || peak <= 1):
			a.unit = shown[0]
		case peak == 0, peak > 1 && a.capacity() == 100:
			a.unit = inMW // any reading gives the same
		default:
			return r.Ask(q, fmt.Sprintf(
				"the availability of %s reaches %s, of %s MW, and could be in MW or a share; say which",
				a.Name, present.Readable(peak), present.Readable(a.capacity())))
		}
	}

	q.Taken = series[0].unit
	r.Offer(q)

	return nil
}

// fullValue returns what the series holds when its units can give all their capacity.
func (a *available) fullValue() float64 {
	switch a.unit {
	case asFraction:
		return 1
	case inPercent:
		return 100
	}

	return a.capacity()
}

// limitUnits gives each of a series' units the same share of its capacity.
func (r *reader) limitUnits(a *available) error {
	// A measured output may be a little above the rated one.
	const overRating = 1.05

	full := a.fullValue()

	peak := slices.Max(a.Hourly)
	if peak > overRating*full {
		return r.Ask(availabilityUnitQuestion, fmt.Sprintf(
			"in hour %d the availability of %s is %s, where full capacity is %s; "+
				"correct it, or say what the values are",
			slices.Index(a.Hourly, peak)+1, a.Name, present.Readable(peak), present.Readable(full)))
	}

	if peak > full {
		r.Warn("Where the availability is a little above a unit's capacity, the capacity was used.")
	}

	for _, u := range a.units {
		u.PmaxHourly = make([]float64, len(a.Hourly))

		for t, value := range a.Hourly {
			if value > 0 {
				u.PmaxHourly[t] = min(present.Tidy(u.Pmax*value/full), u.Pmax)
			}
		}

		if err := r.settleLowHours(u); err != nil {
			return err
		}
	}

	return nil
}

// settleLowHours is for a unit that has less than its minimum in some hour. One that may stop is out of service then.
func (r *reader) settleLowHours(u *dispatch.Unit) error {
	least := slices.Min(u.PmaxHourly)

	switch {
	case least >= u.Pmin:
	case technology.OfUnit(u).FollowsWeather():
		u.Pmin = 0
		r.Warn("Where wind or solar has less than its minimum in some hour, its minimum was set to 0.")
	case u.InitialHours == 0:
		return r.Ask(initialStateQuestion, fmt.Sprintf(
			"in hour %d %s has less than its minimum of %s MW, so it must be able to stop; give it an initial state",
			slices.Index(u.PmaxHourly, least)+1, u.Name, present.Readable(u.Pmin)))
	}

	return nil
}

// describeAvailability says what each series was taken to be.
func (r *reader) describeAvailability(series []*available) {
	for _, choice := range availabilityUnitQuestion.Choices {
		var names []string

		for _, a := range cells.Those(series, func(a *available) bool { return a.unit == choice.Value }) {
			name := a.Name
			if len(a.units) > 1 || a.units[0].Name != a.Name {
				name += " (for " + present.Some(namesOf(a.units), 3) + ")"
			}

			names = append(names, name)
		}

		if names != nil {
			words := strings.Replace(strings.ToLower(choice.Label), "mw", inMW, 1)
			r.Assume("The hourly availability was read as %s: %s.", words, present.Some(names, 8))
		}
	}

	if slices.ContainsFunc(series, func(a *available) bool { return a.unit == inMW && len(a.units) > 1 }) {
		r.Assume("The MW of a fuel are shared among its units by their capacities.")
	}
}

func namesOf(units []*dispatch.Unit) (names []string) {
	for _, u := range units {
		names = append(names, u.Name)
	}

	return names
}
