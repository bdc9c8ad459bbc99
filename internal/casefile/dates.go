package casefile

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	clockPart  = regexp.MustCompile(`(?i)(?:^|[ T_,]+)(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?([ap]m)?(?: ?(?:z|[a-z]{3,4}|[-+]\d\d:?(?:\d\d)?))?$`)
	dateMarks  = regexp.MustCompile(`[-/., ]+`)
	dayEnding  = regexp.MustCompile(`(?i)(\d)(st|nd|rd|th)\b`)
	weekday    = regexp.MustCompile(`(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+`)
	fixedOrder = []string{"2006 1 2", "20060102", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2006 Jan 2", "2 Jan 06", "02Jan2006"}
)

// splitClock takes a time of day off the end of a text. Its hour is -1 if there is none.
func splitClock(text string) (rest string, hour float64) {
	m := clockPart.FindStringSubmatch(text)
	if m == nil {
		return text, -1
	}
	whole, _ := strconv.Atoi(m[1]) // the pattern admits only digits
	minutes, _ := strconv.Atoi(m[2])
	if m[3] != "" {
		if whole %= 12; strings.EqualFold(m[3], "pm") {
			whole += 12
		}
	}
	return strings.TrimSuffix(text, m[0]), float64(whole) + float64(minutes)/60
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
	text = dateMarks.ReplaceAllString(dayEnding.ReplaceAllString(weekday.ReplaceAllString(text, ""), "$1"), " ")
	for _, layout := range append(layouts, fixedOrder...) {
		if date, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
			return date, true
		}
	}
	return time.Time{}, false
}

// isMoment reports whether a cell that is no number is a date, a time of day, or both.
func isMoment(cell string) bool {
	rest, hour := splitClock(cell)
	_, early := parseDate(rest, true)
	_, late := parseDate(rest, false)
	return !isPlain(cell) && (early || late || rest == "" && hour >= 0)
}

// serialMoment reads a spreadsheet's count of days.
func serialMoment(days float64) (date time.Time, hour float64) {
	at := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Add(time.Duration(days*24*60+0.5) * time.Minute)
	return at.Truncate(24 * time.Hour), float64(at.Hour()) + float64(at.Minute())/60
}
