package report

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// Margins shows a point's full lines, and what one more MWh costs and emits.
type Margins struct {
	*margins.Point
	run *run.Run
	// chosen is a bus to show beside the digest of a large network, or nil.
	chosen *margins.Bus
}

// MarginsOf prepares a point's margins for showing. A large network's figures also have the bus of that name.
func MarginsOf(r *run.Run, point *margins.Point, bus string) Margins {
	m := Margins{run: r.InTonnes()}
	if point == nil {
		return m
	}

	m.Point = point.InTonnes()
	if bus != "" && m.IsDigest() {
		m.chosen = m.Bus(bus)
	}

	return m
}

// OffersMargins reports whether a case's page should ask for margins. Those of the
// papers' fleets for one demand are left to scripts, and some fleets plainly have none.
func OffersMargins(c *dispatch.Case) bool {
	if IsSystem(c) {
		return true
	}

	hasNoPrices := uses(c, dispatch.FeatureLosses, dispatch.FeatureValvePoints, dispatch.FeatureZones)

	return !hasNoPrices && (c.IsDayPlan() || hasFuels(c))
}

// IsDigest reports whether there are prices, at too many buses to draw each.
func (m Margins) IsDigest() bool { return m.IsPriced() && len(m.Buses) > present.PaletteSize }

// Sections are those on the full lines and on one more MWh, as far as they apply.
func (m Margins) Sections() (sections []present.Section) {
	if m.Point == nil {
		return nil
	}

	if limits, ok := m.Limits(); ok {
		sections = append(sections, limits)
	}

	if prices, ok := m.Prices(); ok {
		sections = append(sections, prices)
	}

	return sections
}

// Prices is the section on one more MWh, or on why it has no price. It reports false if prices were not asked for.
func (m Margins) Prices() (present.Section, bool) {
	s := present.Section{Heading: "One more MWh"}

	if m.Refusal != "" {
		s.Text = []string{present.Sentence(m.Refusal)}
		return s, true
	}

	if !m.IsPriced() {
		return s, false
	}

	s.Text = []string{m.finding(), m.meaning()}

	for _, q := range m.quantities() {
		if figure, ok := m.figure(q); ok {
			s.Figures = append(s.Figures, figure)
		}
	}

	if len(m.Buses) > 1 {
		s.Tables = []present.Table{m.busTable()}
	}

	return s, true
}

// finding gives the means and the ranges in a sentence or two.
func (m Margins) finding() string {
	quantities := m.quantities()
	missing := m.spreadOver(quantities[0], 0, m.Hours()).missing

	if missing == m.Hours()*len(m.Buses) {
		return "The running units can serve no more load, so one more MWh has no price."
	}

	var clauses []string

	opening := "One more MWh "

	for k, q := range quantities {
		s := m.spreadOver(q, 0, m.Hours())
		clause := fmt.Sprintf("%s %s %s", [...]string{"costs", "emits"}[k], q.write(s.mean), q.unit)

		if k == 0 && m.countsEmission() {
			clause += " with its carbon"
		}

		if q.write(s.low) != q.write(s.high) {
			clause += fmt.Sprintf(" (from %s to %s)", q.write(s.low), q.write(s.high))
			opening = "On average over the " + m.places() + ", weighted by load, one more MWh "
		}

		clauses = append(clauses, clause)
	}

	text := opening + strings.Join(clauses, " and ")

	if missing > 0 {
		text += fmt.Sprintf(". That leaves out %s of %s %s, where the running units can serve no more",
			present.Readable(float64(missing)), present.Readable(float64(m.Hours()*len(m.Buses))), m.cases())
	}

	return text + "."
}

// places names what the margins differ by.
func (m Margins) places() string {
	switch {
	case len(m.Buses) == 1:
		return "hours"
	case m.Hours() == 1:
		return "buses"
	}

	return "buses and hours"
}

// cases names what has one price.
func (m Margins) cases() string {
	if len(m.Buses) > 1 && m.Hours() > 1 {
		return "bus-hours"
	}

	return m.places()
}

// meaning says what the margins hold and leave out.
func (m Margins) meaning() string {
	text := "The same units run, so starts are left out."
	if m.EmissionUnit == "" {
		return text
	}

	switch {
	case m.run.Options.CarbonPrice != nil:
		text += " Prices count emission at the run's carbon price, " + m.carbonPrice() + "."
	case m.countsEmission():
		text += " Prices count emission at " + m.carbonPrice() + ": the least carbon price at which this dispatch " +
			"is the cheapest for the running units. That is 0 at the cheapest plan, and very high near the cleanest."
	default:
		text += " Prices count emission at 0: with no carbon price, this dispatch is the cheapest for the running units."
	}

	if m.Hours() > 1 || len(m.Lines) > 0 {
		text += " The marginal emission can exceed every unit's rate, where ramps, storage or a full line " +
			"make one more MWh move output between units or hours."
	}

	if len(m.Lines) > 0 {
		text += " Behind a full line it can be negative: " +
			"more load there lets a dirtier unit turn down."
	}

	return text
}

func (m Margins) countsEmission() bool { return m.IsPriced() && *m.CarbonPrice > 1e-9 }

func (m Margins) carbonPrice() string {
	return present.Digits(*m.CarbonPrice, 4) + " " + run.PriceWords(m.run.Case)
}
