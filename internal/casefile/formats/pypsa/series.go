package pypsa

import (
	"strconv"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/present"
)

// series is a file such as generators-p_max_pu.csv, with a column for each component that has one.
type series struct {
	network *network
	file    string
	columns map[string]bool
	// rows are those of the plan's hours.
	rows []records.Record
}

func seriesFile(k kind, attribute string) string { return string(k) + "-" + attribute + ".csv" }

// seriesOf returns the series of the component's kind for an attribute, or nil.
func (c component) seriesOf(attribute string) *series {
	s, wasAsked := c.of.series[attribute]
	if !wasAsked {
		s = c.network.readSeries(c.of, attribute)
		c.of.series[attribute] = s
	}

	return s
}

func (n *network) readSeries(of *components, attribute string) *series {
	s := &series{network: n, file: seriesFile(of.kind, attribute), columns: map[string]bool{}}

	t := n.table(s.file)
	if len(t.Heading.Cells) < 2 {
		return nil
	}

	var strangers []string

	for _, name := range t.Heading.Cells[1:] {
		s.columns[name] = true

		if _, known := of.named[name]; !known {
			strangers = append(strangers, strconv.Quote(name))
		}
	}

	if strangers != nil {
		n.Warn("These columns of %s name nothing in %s.csv, and are left out: %s.",
			s.file, of.kind, present.Some(strangers, 8))
	}

	s.rows = n.rowsOfHours(t)
	if s.rows == nil {
		return nil
	}

	return s
}

// rowsOfHours finds the row of each hour by its first cell, which is a snapshot's number or its time stamp.
func (n *network) rowsOfHours(t *records.Table) []records.Record {
	byKey := map[string]records.Record{}

	for _, r := range t.Records {
		key := records.AsID(r.At(0))

		if _, isRepeat := byKey[key]; isRepeat {
			n.refuse(t.Sheet.Fault(r.Row, 0, "an earlier row is for the snapshot %q too", r.At(0)))

			return nil
		}

		byKey[key] = r
	}

	s := &n.snapshots

	numbers := make([]string, len(s.keys))
	for k := range numbers {
		numbers[k] = strconv.Itoa(k)
	}

	var rows []records.Record

	for _, keys := range [][]string{s.keys, s.labels, numbers} {
		found := s.rowsBy(keys, byKey)
		if len(found) > len(rows) {
			rows = found
		}
	}

	if len(rows) < s.hours() {
		n.refuse(dispatch.Invalid("file", "%s has no row for the snapshot %q; its first column must have "+
			"the numbers or the time stamps of snapshots.csv", t.Sheet.Name, s.labels[s.taken[len(rows)]]))

		return nil
	}

	if len(t.Records) > len(s.keys) {
		n.Warn("%s has %s, and the network has %s. The rest are left out.",
			t.Sheet.Name, present.Plural(len(t.Records), "row"), present.Plural(len(s.keys), "snapshot"))
	}

	return rows
}

// rowsBy returns the rows of the plan's hours, as far as the first that is missing.
func (s *snapshots) rowsBy(keys []string, byKey map[string]records.Record) (rows []records.Record) {
	for _, k := range s.taken {
		r, found := byKey[records.AsID(keys[k])]
		if !found {
			break
		}

		rows = append(rows, r)
	}

	return rows
}

func (s *series) has(name string) bool { return s != nil && s.columns[name] }

// values returns a component's column. An empty cell takes the value that it has without a series.
func (s *series) values(name string, fixed float64) []float64 {
	values := make([]float64, len(s.rows))

	for t, r := range s.rows {
		values[t] = numberIn(r, name, unset)
		if isSet(values[t]) || !isSet(fixed) {
			continue
		}

		values[t] = fixed
		s.network.Warn("%s has empty cells. Each takes the value that its component has without a series.", s.file)
	}

	return values
}
