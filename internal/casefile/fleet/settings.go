package fleet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/present"
)

// A setting describes the whole case. It is a row of a label and its values or, so that
// one rectangle can hold everything, a column of the table of units with a value in any one row.

// settingOf returns the setting that a label stands for, or nothing.
func settingOf(label string) string {
	const longest = 60

	if len(label) > longest || cells.IsPlain(label) {
		return ""
	}

	word := cells.Squash(label)

	switch {
	case word == cells.Squash(field.HourlyDemand):
		return field.HourlyDemand
	case strings.EqualFold(label, field.ReserveMW):
		return field.ReserveMW
	case word == cells.Squash(field.NetworkEnforced):
		return field.NetworkEnforced
	case load.IsLabel(label):
		return field.Demand
	case word == "case":
		return field.TextOf(field.Name).Heading()
	case cells.Vocabulary("reserve reservefraction reserve% spinningreserve%").Has(word):
		return field.Reserve
	case word == "lossb":
		return field.LossB
	case cells.Vocabulary("lossb0 b0 b0i bi0").Has(word):
		return field.LossB0
	case cells.Vocabulary("lossb00 b00 b00mw").Has(word):
		return field.LossB00
	}

	for _, t := range field.Texts {
		own := strings.ReplaceAll(string(t.Key), "_", "")
		if word == "case"+own || word == own && t.Key != field.Name {
			return t.Heading()
		}
	}

	return ""
}

// readSettings reads the rows that are settings.
func (r *reader) readSettings() error {
	for _, b := range r.blocks {
		if b.shape != setting || b.role == unused {
			continue
		}

		if err := r.readSetting(b.sheet, b.rows[0]); err != nil {
			return err
		}
	}

	return nil
}

func (r *reader) readSetting(s *cells.Sheet, row cells.Row) error {
	start := row.Start()
	label := row.At(start)
	name := settingOf(label)

	k := slices.IndexFunc(field.Texts, func(t field.Text) bool { return t.Heading() == name })
	if k >= 0 {
		return r.readText(field.Texts[k], s, row)
	}

	// A demand may be followed by its unit.
	last := len(row.Cells) - 1
	endsInUnit := last > start+1 && cells.Vocabulary("mw kw gw pu").Has(cells.Squash(row.Cells[last]))

	if name == field.Demand && endsInUnit {
		label += " " + row.Cells[last]
		row.Cells = row.Cells[:last]
	}

	if name == field.Reserve {
		return r.readReserve(s, row)
	}

	if name == field.NetworkEnforced {
		return r.readEnforced(s, row)
	}

	values, err := s.Values(row, start+1)
	if err != nil {
		return err
	}

	switch name {
	case field.ReserveMW:
		r.Case.ReserveMW = values
	case field.LossB:
		r.loss().B = append(r.loss().B, values)
	case field.LossB0:
		r.loss().B0 = values
	case field.LossB00:
		if len(values) != 1 {
			return s.Fault(row, start, "%s takes one number", name)
		}

		r.loss().B00 = values[0]
	default:
		return r.setDemand(s, row, demandOf(values, label, name == field.HourlyDemand), &account.Account{})
	}

	return nil
}

func (r *reader) readText(t field.Text, s *cells.Sheet, row cells.Row) error {
	start := row.Start()
	text := s.Unquote(row.Filled()[1])
	t.Set(r.Case, text)

	r.exported = r.exported || t.Key == field.Name && row.At(start) == t.Heading()
	r.holdsWholeCurves = r.holdsWholeCurves || r.exported && t.Key == field.FuelUnit

	if t.Key == field.FuelUnit && dispatch.FuelPerMWh(text) == 0 {
		return s.Fault(row, start+1, "%q is not a unit of fuel; give MMBtu, GJ or MWh", present.Shorten(text, 40))
	}

	if more := row.Filled()[2:]; len(more) > 0 {
		r.Note("%s: only the first cell after %q is used.",
			present.Capitalised(s.Place(row, cells.WholeRow)), row.At(start))
	}

	return nil
}

func (r *reader) readReserve(s *cells.Sheet, row cells.Row) (err error) {
	if len(row.Filled()) != 2 {
		return s.Fault(row, row.Start(), "%s takes one number", field.Reserve)
	}

	last := len(row.Cells) - 1

	cell := row.Cells[last]
	if strings.Contains(row.First(), "%") {
		cell = strings.TrimSuffix(cell, "%") + "%"
	}

	r.Case.Reserve, err = s.Fraction(cell)
	if err != nil {
		return s.Fault(row, last, "%w", err)
	}

	return nil
}

func (r *reader) loss() *dispatch.Loss {
	r.Case.Loss = cmp.Or(r.Case.Loss, &dispatch.Loss{})

	return r.Case.Loss
}

// hasMatrix reports whether B has been read.
func (r *reader) hasMatrix() bool { return r.Case.Loss != nil && r.Case.Loss.B != nil }

// demandOf takes several values to be a day plan, in the unit that their label names.
func demandOf(values []float64, label string, hourly bool) dispatch.Demand {
	for k := range values {
		values[k] = present.Scaled(values[k], load.ScaleOf(label))
	}

	if len(values) == 1 && !hourly {
		return dispatch.Demand{MW: values[0]}
	}

	return dispatch.Demand{Hourly: values}
}

// setDemand gives the case its demand, unless it has another.
func (r *reader) setDemand(s *cells.Sheet, row cells.Row, demand dispatch.Demand, how *account.Account) error {
	if r.HasDemand && !slices.Equal(r.Case.Demand.Hours(), demand.Hours()) {
		return s.Fault(row, cells.WholeRow, "this is a second, different demand; keep one")
	}

	r.SetDemand(demand, how)

	return nil
}
