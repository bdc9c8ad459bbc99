package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

const mostLinesListed = 12

// fullBranch is a line or a link that holds a plan back.
type fullBranch struct {
	*margins.Branch
	isLink bool
	// hours are those at a limit, counted from 0.
	hours []int
	// saving is over the whole plan. It is NaN if that of some hour could not be found.
	saving float64
}

// fullBranches returns the lines and links that reach a limit or have a saving, the dearest first.
func (m Margins) fullBranches() (all []fullBranch) {
	branches := slices.Concat(m.Lines, m.Links)

	for k := range branches {
		b := fullBranch{Branch: &branches[k], isLink: k >= len(m.Lines)}

		for t := range m.Hours() {
			// Where a link's flow makes no difference, a plan may leave it at a limit by chance.
			isByChance := b.isLink && m.IsPriced() && !b.Saves(t)

			if b.IsFull(t) && !isByChance {
				b.hours = append(b.hours, t)
			}

			if b.Saves(t) {
				b.saving += b.Saving[t]
			}
		}

		if b.hours != nil || b.saving != 0 {
			all = append(all, b)
		}
	}

	slices.SortStableFunc(all, func(a, b fullBranch) int {
		return cmp.Or(compareNaNLast(b.saving, a.saving), cmp.Compare(len(b.hours), len(a.hours)))
	})

	return all
}

// Limits is the section on the lines and links at their limit. It reports false if the case has none of either.
func (m Margins) Limits() (present.Section, bool) {
	if len(m.Lines)+len(m.Links) == 0 {
		return present.Section{}, false
	}

	full := m.fullBranches()
	s := present.Section{Heading: "Lines at their limit", Text: []string{m.limitsFinding(full)}}

	if len(full) == 0 {
		return s, true
	}

	t := m.limitTable(full[:min(len(full), mostLinesListed)])

	if len(full) > mostLinesListed {
		first := "are full longest"
		if m.IsPriced() {
			first = "cost most"
		}

		partial := fmt.Sprintf("These are the %d that %s; the exports have all.", mostLinesListed, first)
		t.Note = strings.Join(texts(partial, t.Note), " ")
	}

	s.Tables = []present.Table{t}

	return s, true
}

func (m Margins) limitsFinding(full []fullBranch) string {
	var lines, links int

	for _, b := range full {
		switch {
		case b.hours == nil:
		case b.isLink:
			links++
		default:
			lines++
		}
	}

	var counts []string
	if len(m.Lines) > 0 {
		counts = append(counts, present.Readable(float64(lines))+" of "+present.Plural(len(m.Lines), "line"))
	}

	if len(m.Links) > 0 {
		counts = append(counts, present.Readable(float64(links))+" of "+present.Plural(len(m.Links), "link"))
	}

	when := ""
	if m.Hours() > 1 {
		when = " in some hour"
	}

	return "At a limit" + when + ": " + strings.Join(counts, " and ") + "."
}

func (m Margins) limitTable(branches []fullBranch) present.Table {
	savingUnit, _ := run.Units(m.run.Case)

	t := present.Table{Title: "Lines at their limit", Note: m.limitsNote(branches), Columns: []string{
		"Line", present.Heading("One more MW saves", savingUnit), "Limit (MW)", "Hours at it", "Which hours", "Flow",
	}}

	for _, b := range branches {
		name := b.Name
		if b.isLink {
			name += " (link)"
		}

		var saving, count, hours present.Cell
		if m.IsPriced() {
			saving = numberOrNone(b.saving, 2)
		}

		if m.Hours() > 1 {
			count = present.Count(len(b.hours))
			hours = present.Text(hourRanges(b.hours))
		}

		limit, direction := b.limitReached()
		t.Add(present.Text(name), saving, present.Number(limit, 1), count, hours, present.Text(direction))
	}

	return t.Compact()
}

func (m Margins) limitsNote(branches []fullBranch) string {
	if !m.IsPriced() {
		return ""
	}

	note := "The saving is over the whole plan, with the same units running"
	if m.countsEmission() {
		note += " and emission counted at " + m.carbonPrice()
	}

	note += ". It holds for a small rise only, and lines between the same two buses share one saving."

	if len(m.Links) > 0 {
		note += " A link counts only in the hours when more room would save."
	}

	if slices.ContainsFunc(branches, func(b fullBranch) bool { return math.IsNaN(b.saving) }) {
		note += " A dash marks a saving that could not be found."
	}

	if slices.ContainsFunc(branches, func(b fullBranch) bool { return b.hours == nil }) {
		note += " A line that is not quite full in this plan would be with the slightest change."
	}

	return note
}

// limitReached returns the larger limit that the branch is at, and the way that it then flows.
func (b fullBranch) limitReached() (mw float64, direction string) {
	low, high := b.Limits()

	var forward, backward bool

	for t, flow := range b.Flow {
		if !b.IsFull(t) && !b.Saves(t) {
			continue
		}

		limit := high
		if flow-low < high-flow {
			limit = low
		}

		mw = max(mw, math.Abs(limit))
		forward = forward || limit > 0
		backward = backward || limit < 0
	}

	switch {
	case forward && backward:
		return mw, b.From + " ↔ " + b.To
	case backward:
		return mw, b.To + " → " + b.From
	}

	return mw, b.From + " → " + b.To
}

// hourRanges writes rising hours, counted from 0, as people count them: "1–6, 23".
func hourRanges(hours []int) string {
	const most = 5

	var ranges []string

	for first := 0; first < len(hours); {
		last := first
		for last+1 < len(hours) && hours[last+1] == hours[last]+1 {
			last++
		}

		text := strconv.Itoa(hours[first] + 1)
		if last > first {
			text += "–" + strconv.Itoa(hours[last]+1)
		}

		ranges = append(ranges, text)
		first = last + 1
	}

	if len(ranges) > most {
		ranges = append(ranges[:most], "…")
	}

	return strings.Join(ranges, ", ")
}
