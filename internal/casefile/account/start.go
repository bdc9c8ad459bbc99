package account

import (
	"strings"
	"time"
)

// Start is when a table's first hour begins, as far as the table says.
type Start struct {
	// Date is such as 2024-07-16, and Clock such as 06:00. Either may be empty.
	Date, Clock string
}

// StartAt returns the start of the hour that is some time after a midnight, which is zero if it has no date.
func StartAt(midnight time.Time, offset time.Duration) Start {
	start := Start{Clock: midnight.Add(offset).Format("15:00")}
	if !midnight.IsZero() {
		start.Date = midnight.Format(time.DateOnly)
	}

	return start
}

// Contradicts reports whether two starts differ in something that both give.
func (s Start) Contradicts(other Start) bool {
	differ := func(a, b string) bool { return a != "" && b != "" && a != b }

	return differ(s.Date, other.Date) || differ(s.Clock, other.Clock)
}

func (s Start) String() string { return strings.TrimSpace(s.Date + " " + s.Clock) }
