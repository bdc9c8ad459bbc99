package pypsa

import (
	"slices"
	"strings"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/present"
)

// snapshots are the rows of snapshots.csv.
type snapshots struct {
	// keys are its first column, and labels are its time stamps. In an older folder they are the same.
	keys, labels []string
	// taken holds the places of those that are the plan's hours.
	taken []int
}

func (s *snapshots) hours() int { return len(s.taken) }

func (n *network) readSnapshots() error {
	t := n.table("snapshots.csv")
	if len(t.Records) == 0 {
		n.snapshots = snapshots{keys: []string{"0"}, labels: []string{"now"}, taken: []int{0}}

		return n.pickSnapshots()
	}

	if t.Column("period") >= 0 {
		t.Records[0].Refuse("period", onePeriod)
	}

	label := max(t.Column("snapshot"), t.Column("name"), 0)

	for k, r := range t.Records {
		n.snapshots.keys = append(n.snapshots.keys, r.At(0))
		n.snapshots.labels = append(n.snapshots.labels, r.At(label))
		n.snapshots.taken = append(n.snapshots.taken, k)
	}

	// A wrong weight is the deeper fault, so it is named before any question about the date.
	for _, r := range t.Records {
		checkWeights(r)
	}

	if t.Err() != nil {
		return t.Err()
	}

	if err := n.pickSnapshots(); err != nil {
		return err
	}

	n.warnOfSpacing()

	return nil
}

// warnOfSpacing names the first two snapshots whose times are not an hour apart.
func (n *network) warnOfSpacing() {
	s := &n.snapshots

	for k := 1; k < s.hours(); k++ {
		earlier := s.labels[s.taken[k-1]]
		later := s.labels[s.taken[k]]

		from, isFromTimed := timeOf(earlier)
		to, isToTimed := timeOf(later)

		if isFromTimed && isToTimed && to.Sub(from) != time.Hour {
			n.Warn("The snapshots %s and %s are not one hour apart, but each snapshot is planned as one hour, "+
				"since its weighting is 1.", earlier, later).
				Advise("For true energies and costs, resample the network to hours.")

			return
		}
	}
}

// timeOf reads a time stamp as pandas writes it.
func timeOf(label string) (at time.Time, isTimed bool) {
	label = strings.Replace(label, "T", " ", 1)

	for _, layout := range []string{time.DateTime, time.DateTime + "Z07:00", "2006-01-02 15:04", time.DateOnly} {
		if parsed, err := time.Parse(layout, label); err == nil {
			return parsed, true
		}
	}

	return time.Time{}, false
}

func checkWeights(r records.Record) {
	for _, heading := range []string{"objective", "generators", "stores", "weightings"} {
		if weight := numberIn(r, heading, 1); weight != 1 {
			r.Refuse(heading, "the snapshot weighs %g hours, and a case plans single hours; "+
				"export snapshots whose weightings are all 1", weight)
		}
	}
}

// pickSnapshots takes them all, or else those of one date.
func (n *network) pickSnapshots() error {
	s := &n.snapshots
	fits := s.hours() <= dispatch.MaxHours

	if n.Date == "" && fits {
		return nil
	}

	dates, areDated := datesOf(s.labels)

	switch {
	case !areDated && n.Date != "":
		return dispatch.Invalid("date",
			"the snapshots have no dates such as 2020-07-15, so no day can be taken from them")
	case !areDated:
		return dispatch.Invalid("file", "snapshots.csv has %s with no dates, and the limit is %d hours; "+
			"keep fewer with n.set_snapshots", present.Plural(s.hours(), "snapshot"), dispatch.MaxHours)
	}

	days := slices.Compact(slices.SortedFunc(slices.Values(dates), time.Time.Compare))

	date, err := load.PickDate(days, n.Date, &n.Account)
	if err != nil {
		return err
	}

	s.taken = cells.Those(s.taken, func(k int) bool { return dates[k].Equal(date) })
	if s.hours() > dispatch.MaxHours {
		return dispatch.Invalid("file", "snapshots.csv has %s on one day, and the limit is %d hours",
			present.Plural(s.hours(), "snapshot"), dispatch.MaxHours)
	}

	if len(days) > 1 {
		n.Assume("Only the snapshots of %s are planned. Any initial state in the folder is taken to be that day's.",
			present.Day(date))
	}

	return nil
}

func datesOf(labels []string) (dates []time.Time, areDated bool) {
	for _, label := range labels {
		date, err := time.Parse(time.DateOnly, label[:min(len(label), len(time.DateOnly))])
		if err != nil {
			return nil, false
		}

		dates = append(dates, date)
	}

	return dates, true
}
