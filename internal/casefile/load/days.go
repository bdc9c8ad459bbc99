package load

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/present"
)

// days lists the dates of a timeline, in order. A last row that only closes the day before is no day.
func (l *timeline) days() []time.Time {
	slots := l.sortedSlots()
	if len(slots) > hoursInShortDay && slots[len(slots)-1].offset == 0 && !l.numbered {
		slots = slots[:len(slots)-1]
	}

	var days []time.Time
	for _, s := range slots {
		days = append(days, s.date)
	}

	return slices.Compact(days)
}

// isJust reports whether a timeline is one day, and the one that is asked for if any is.
func (l *timeline) isJust(asked string) bool {
	days := l.days()

	return len(days) == 1 && (asked == "" || len(matching(days, asked)) == 1)
}

// matching returns the days that a typed date could be.
func matching(days []time.Time, typed string) (matches []time.Time) {
	for _, dayFirst := range []bool{true, false} {
		date, ok := parseDate(strings.TrimSpace(typed), dayFirst)
		if ok && slices.Contains(days, date) && !slices.Contains(matches, date) {
			matches = append(matches, date)
		}
	}

	return matches
}

var dateQuestion = account.Question{Field: "date", Label: "Date", OfLoad: true}

// pickDay returns the timeline of the date that is asked for, or of the file's only one.
// One with no dates is returned whole: its days are told apart once its zones have been.
func (r *reader) pickDay(line *timeline) (*timeline, error) {
	if !line.isDated() {
		return line, nil
	}

	days := line.days()

	date, err := PickDate(days, r.Date, r.Account)
	if err != nil {
		return nil, err
	}

	if len(days) > 1 {
		r.Assume("The %s is that of %s.", r.subject(), present.Day(date))
	}

	taken := *line
	taken.samples = slices.DeleteFunc(slices.Clone(line.samples), func(s sample) bool { return !s.date.Equal(date) })

	if len(days) == 1 && len(taken.samples) < len(line.samples) {
		r.Assume("The row for the midnight that closes the day is not used.")
	}

	return &taken, nil
}

// PickDate returns the day that was typed, or the only one, among some that are in order. Otherwise it asks.
func PickDate(days []time.Time, typed string, a *account.Account) (time.Time, error) {
	if strings.TrimSpace(typed) == "" && len(days) == 1 {
		return days[0], nil
	}

	matches := matching(days, typed)
	held := fmt.Sprintf("the file has %s, from %s to %s",
		present.Plural(len(days), "day"), days[0].Format(time.DateOnly), days[len(days)-1].Format(time.DateOnly))

	switch {
	case len(matches) == 1 && len(days) == 1:
		return matches[0], nil
	case len(matches) == 1:
		a.Offer(dateQuestion)
		return matches[0], nil
	case len(matches) > 1:
		return time.Time{}, a.Ask(dateQuestion, fmt.Sprintf("%s could be %s or %s; write it in that form",
			quoted(typed), matches[0].Format(time.DateOnly), matches[1].Format(time.DateOnly)))
	case typed != "":
		return time.Time{}, a.Ask(dateQuestion, held+"; "+quoted(typed)+" is not one of them")
	}

	return time.Time{}, a.Ask(dateQuestion, held+"; give the date of one")
}

// pickNumberedDay takes one day, by its number, from hours that have no dates.
func (r *reader) pickNumberedDay(hourly []float64) ([]float64, error) {
	const hoursInDay = 24

	q := dateQuestion
	q.Label = "Number of the day"

	days := len(hourly) / hoursInDay
	number, isNumber := countIn(strings.TrimSpace(r.Date))
	isForOther := r.SharesDate && (!isNumber || days < 2)

	switch {
	case (r.Date == "" || isForOther) && CheckLength(hourly) == nil:
		return hourly, nil
	case r.Date != "" && days < 2:
		return nil, r.Ask(dateQuestion, "these loads have no dates; leave the date empty")
	case !isNumber || number < 1 || number > days:
		return nil, r.Ask(q, fmt.Sprintf("there are %s loads with no dates, and a plan may have 1 to 168 hours; "+
			"give the number of one day, from 1 to %d", present.Readable(float64(len(hourly))), days))
	}

	first := (number - 1) * hoursInDay

	r.Offer(q)
	r.Assume("The %s is that of day %d: hours %d to %d.", r.subject(), number, first+1, first+hoursInDay)

	return hourly[first:][:hoursInDay], nil
}
