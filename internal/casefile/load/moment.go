package load

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/wattfront/wattfront/internal/casefile/cells"
)

const (
	hour = time.Hour
	day  = 24 * hour
)

// moment is a date, a time of day, or both, as a cell writes them. Any offset from UTC is left aside.
type moment struct {
	// date is zero if there is none.
	date time.Time
	// time is that since midnight, and may be a whole day.
	time    time.Duration
	hasTime bool
	// isRange is true for the start of a range, such as 00:00 - 01:00.
	isRange bool
}

var (
	clockPart = regexp.MustCompile(`(?i)(?:^|[ T_,:]+)(\d{1,2})[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?` +
		` ?([ap])?(?:\.?m\.?)?` + zonePart)
	// hourPart is an hour with no minutes, as in "2024-07-16T01" and "7/16/2024 1 a.m. EDT".
	hourPart = regexp.MustCompile(`(?i)(?:T(\d\d)|(?:^| )(\d{1,2}) ?([ap])\.?m\.?)` + zonePart)
	// hourLabel is an hour's number with a word or a mark, as in "HE01", "Hour 1" and "02X" for a repeated one.
	hourLabel = regexp.MustCompile(`(?i)^(?:(?:he|hr|hour|h|t)[ _]?(\d{1,2})|(\d{1,2})[x*ab])$`)
	hourRange = regexp.MustCompile(`^(\d{1,2})(:\d\d)? ?[-–] ?\d{1,2}(:\d\d)?$`)
	rangeMark = regexp.MustCompile(` (?:-|–|to) `)

	dateMarks = regexp.MustCompile(`[-/., ]+`)
	ordinal   = regexp.MustCompile(`(?i)(\d)(st|nd|rd|th)\b`)
	weekday   = regexp.MustCompile(`(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+`)

	// fixedLayouts are those whose order is never in doubt.
	fixedLayouts = []string{
		"2006 1 2", "20060102", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2006 Jan 2",
		"2 Jan 06", "02Jan2006",
	}
)

const zonePart = `(?: ?\(?(?:z|[a-z]{2,4})?(?:[-+]\d\d?:?(?:\d\d)?)?\)?)?\*?$`

// calendar reads moments with one order of day and month. It remembers the last date, which most rows repeat.
type calendar struct {
	dayFirst bool
	lastText string
	lastDate time.Time
}

// parse reads a cell that is not a plain number.
func (c *calendar) parse(cell string) (m moment, ok bool) {
	const longest = 80

	if len(cell) > longest {
		return m, false
	}

	start, isRange := startOf(cell)
	rest, m := cutTime(start)
	m.isRange = isRange

	if rest == "" {
		return m, m.hasTime
	}

	if rest != c.lastText {
		c.lastText = rest
		c.lastDate, _ = parseDate(rest, c.dayFirst)
	}

	m.date = c.lastDate

	return m, !m.date.IsZero()
}

// startOf returns the start of a range, or else the cell.
func startOf(cell string) (start string, isRange bool) {
	if match := hourRange.FindStringSubmatch(cell); match != nil {
		return match[1] + max(match[2], ":00"), true
	}

	start = rangeMark.Split(cell, 2)[0]
	if start != cell && strings.Contains(start, ":") {
		return start, true
	}

	return cell, false
}

// cutTime takes a time of day off the end of a text.
func cutTime(text string) (rest string, m moment) {
	var whole, hours, minutes, seconds, half string

	if match := clockPart.FindStringSubmatch(text); match != nil {
		whole, hours, minutes, seconds, half = match[0], match[1], match[2], match[3], match[4]
	} else if match := hourPart.FindStringSubmatch(text); match != nil {
		whole = match[0]
		hours = match[1] + match[2]
		half = match[3]
	} else {
		return text, m
	}

	count := digits(hours)
	if half != "" {
		count %= 12
	}

	if strings.EqualFold(half, "p") {
		count += 12
	}

	m.hasTime = true
	m.time = time.Duration(count*3600+digits(minutes)*60+digits(seconds)) * time.Second

	return strings.TrimSuffix(text, whole), m
}

// digits reads what a pattern has matched as digits. Nothing is 0.
func digits(text string) int {
	number, _ := strconv.Atoi(text)

	return number
}

// parseDate reads a date. dayFirst settles one such as 03/04/2020.
func parseDate(text string, dayFirst bool) (time.Time, bool) {
	if len(text) < 6 || len(text) > 40 {
		return time.Time{}, false
	}

	layouts := []string{"1 2 2006", "1 2 06"}
	if dayFirst {
		layouts = []string{"2 1 2006", "2 1 06"}
	}

	text = weekday.ReplaceAllString(text, "")
	text = ordinal.ReplaceAllString(text, "$1")
	text = strings.TrimSpace(dateMarks.ReplaceAllString(text, " "))

	for _, layout := range append(layouts, fixedLayouts...) {
		date, err := time.Parse(layout, text)
		if err == nil {
			return date, true
		}
	}

	return time.Time{}, false
}

// momentIn reads a cell that is no plain number, with whichever order of day and month fits.
func momentIn(cell string) (moment, bool) {
	if cells.IsPlain(cell) || !strings.ContainsAny(cell, "0123456789") {
		return moment{}, false
	}

	m, ok := (&calendar{dayFirst: true}).parse(cell)
	if ok {
		return m, true
	}

	return (&calendar{}).parse(cell)
}

func isMoment(cell string) bool {
	_, ok := momentIn(cell)

	return ok
}

// numericMoment reads a number in a column of times: a date such as 20240315, or a spreadsheet's count of days.
func numericMoment(v float64, from1904 bool) (m moment, ok bool) {
	const earliestSerial, latestSerial = 20_000, 100_000

	switch {
	case v >= 0 && v <= 1:
		return moment{time: time.Duration(v * float64(day)).Round(time.Minute), hasTime: true}, true
	case v > earliestSerial && v <= latestSerial:
		at := cells.SerialTime(v, from1904)
		date := at.Truncate(day)

		return moment{date: date, time: at.Sub(date), hasTime: true}, true
	}

	m.date, ok = parseDate(strconv.FormatFloat(v, 'f', -1, 64), true)

	return m, ok && v > 1e7
}

// countIn reads the number of an hour or a period.
func countIn(cell string) (int, bool) {
	if match := hourLabel.FindStringSubmatch(cell); match != nil {
		return digits(match[1] + match[2]), true
	}

	count, ok := cells.Whole(cell)

	return count, ok && count >= 0
}
