// Package frontfile reads a front as a paper or a spreadsheet gives it: a cost and an emission for each point.
// It keeps the printed digits, and refuses what could be read in two ways.
package frontfile

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// Field is the name of the input that a fault is reported at.
const Field = "front"

// Front is the points that were read, in the case's units and in the order given.
type Front struct {
	Points []Point
	// Notes say, in sentences, what was read, converted and passed over.
	Notes []string
	// Text is the points and their headings alone, as text that reads the same.
	Text string
}

// Point is a cost and an emission.
type Point struct{ Cost, Emission Figure }

// Read reads a front from text: CSV, TSV, or a table that was copied from a paper.
func Read(text string, c *dispatch.Case) (*Front, error) {
	s, err := split(text)
	if err != nil {
		return nil, err
	}

	return readSheet(s, c)
}

func readSheet(s *cells.Sheet, c *dispatch.Case) (*Front, error) {
	t, err := findTable(s)
	if err != nil {
		return nil, err
	}

	if len(t.points) > pareto.MaxPoints {
		return nil, refuse("this has %s; a front may have at most %d",
			present.Plural(len(t.points), "point"), pareto.MaxPoints)
	}

	front := &Front{Notes: t.notes}

	factor, err := front.readUnits(t, c)
	if err != nil {
		return nil, err
	}

	s.LearnNumerals("")
	costUnit, _ := run.Units(c)

	for _, printed := range t.points {
		p, err := readPoint(s.Numerals, printed, costUnit)
		if err != nil {
			return nil, err
		}

		front.Points = append(front.Points, p)
	}

	front.Text = spell(t.headings, front.Points)
	for k := range front.Points {
		front.Points[k].Emission = front.Points[k].Emission.times(factor)
	}

	return front, nil
}

// readUnits returns the factor that brings the emissions into the case's unit, and notes the units.
func (f *Front) readUnits(t table, c *dispatch.Case) (float64, error) {
	if err := checkCostUnit(t.headings[cost], c); err != nil {
		return 0, err
	}

	factor, err := emissionFactor(t.headings[emission], c)
	if err != nil {
		return 0, err
	}

	costUnit, emissionUnit := run.Units(c)
	note := fmt.Sprintf("Cost is taken to be in %s and emission in %s, the case's own units.", costUnit, emissionUnit)

	if factor != 1 {
		note = fmt.Sprintf("Cost is taken to be in %s. Each emission was multiplied by %s to bring it into %s, "+
			"the case's own unit.", costUnit, present.Digits(factor, 8), emissionUnit)
	}

	f.Notes = append(f.Notes, note)

	return factor, nil
}

// spell writes points as comma-separated text, in which a point is always the decimal mark.
func spell(headings pair, points []Point) string {
	var text strings.Builder

	heading := func(q quantity) string {
		if headings[q].text == "" {
			return q.String()
		}

		return strings.NewReplacer(",", " ", `"`, " ", "\n", " ").Replace(headings[q].text)
	}

	fmt.Fprintf(&text, "%s, %s\n", heading(cost), heading(emission))

	for _, p := range points {
		fmt.Fprintf(&text, "%s, %s\n", p.Cost.spelling(), p.Emission.spelling())
	}

	return text.String()
}

func refuse(format string, args ...any) error { return dispatch.Invalid(Field, format, args...) }

// quoted shortens a user's text for a message.
func quoted(text string) string { return fmt.Sprintf("%q", present.Shorten(text, 40)) }
