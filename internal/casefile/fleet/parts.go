package fleet

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// Stores, buses, lines and links each have a table of their own, whose headings are their keys.

// partRoles gives the role of each of [field.Parts], in their order.
var partRoles = []Role{asStorage, asBuses, asLines, asLinks}

// keyColumn returns which of a part's columns a heading is for, or -1.
func keyColumn(p field.Part, heading string) int {
	word := cells.Squash(heading)
	if word == cells.Squash(string(p.Heading)) {
		return 0
	}

	return slices.IndexFunc(p.Columns(), func(c field.Column) bool { return word == cells.Squash(string(c.Key)) })
}

// headedPart returns the role of the part whose table a row heads, or nothing.
func headedPart(r cells.Row) Role {
	if slices.ContainsFunc(r.Cells, cells.IsPlain) || len(r.Cells) > len(field.All) {
		return ""
	}

	words := make([]string, len(r.Cells))
	for k, cell := range r.Cells {
		words[k] = cells.Squash(cell)
	}

	has := func(key field.Key) bool { return slices.Contains(words, cells.Squash(string(key))) }

	switch {
	case has(field.EnergyMWh) && (has(field.Storage.Heading) || has(field.DischargeMW)) && !hasLimit(r):
		return asStorage
	case has(field.Buses.Heading) && has(field.LoadMW):
		return asBuses
	case !has(field.From) || !has(field.To):
		return ""
	case has(field.Links.Heading):
		return asLinks
	case has(field.Lines.Heading) || has(field.MWPerRadian):
		return asLines
	}

	return ""
}

// takeParts returns a sheet's tables of parts, and the sheet without them.
func takeParts(s *cells.Sheet) (parts []*block, rest *cells.Sheet) {
	if s.Variable != nil {
		return nil, s
	}

	var others []cells.Row
	var open *block

	for _, r := range s.Rows {
		role := headedPart(r)

		switch {
		case role != "":
			open = &block{shape: partRows, sheet: s, heading: r, role: role}
			parts = append(parts, open)
		case open != nil && !endsPart(r):
			open.rows = append(open.rows, r)
		default:
			open = nil
			others = append(others, r)
		}
	}

	if parts == nil {
		return nil, s
	}

	return parts, s.With(others)
}

// endsPart reports whether a row is a setting under its own key, or a heading that is set apart from the table above.
func endsPart(r cells.Row) bool {
	name := settingOf(r.First())
	isHeading := r.Numbers() == 0 && len(r.Filled()) > 1 && headedShape(r) != bareNumbers

	return strings.Contains(name, "_") && name == r.First() || r.Gap && isHeading
}

// readParts reads every table of stores, buses, lines or links.
func (r *reader) readParts() error {
	for k, p := range field.Parts {
		for _, b := range r.withRole(partRoles[k]) {
			if err := r.readPart(p, b); err != nil {
				return err
			}
		}
	}

	return nil
}

func (r *reader) readPart(p field.Part, b *block) error {
	rows := b.allRows()
	if len(rows) == 0 {
		return nil
	}

	heading := rows[0]

	places, err := r.placeKeys(p, b.sheet, heading)
	if err != nil {
		return err
	}

	for _, row := range rows[1:] {
		// A bus may have only its name.
		isBus := b.role == asBuses && len(cells.Words(row.First())) > 0

		if isFootnote(row) && !isBus {
			r.Warn("%s is no %s, and is not used: %q.",
				present.Capitalised(b.sheet.Place(row, cells.WholeRow)), p.Noun, present.Shorten(row.First(), 50))

			continue
		}

		if len(row.Cells) > len(heading.Cells) {
			return b.sheet.Fault(row, len(heading.Cells), beyondHeading)
		}

		entry := make([]string, len(places))
		for k, index := range places {
			entry[k] = row.At(index)
		}

		if faults := p.Add(r.Case, entry, b.sheet.Numerals); faults != nil {
			index := places[keyColumn(p, string(faults[0].Key))]

			return b.sheet.Fault(row, index, "under %s, %w", faults[0].Key, faults[0].Err)
		}
	}

	return nil
}

// placeKeys returns where in a heading each of a part's keys is, or -1.
func (r *reader) placeKeys(p field.Part, s *cells.Sheet, heading cells.Row) ([]int, error) {
	places := slices.Repeat([]int{-1}, len(p.Columns()))

	var unknown []string

	for _, index := range heading.FilledColumns() {
		k := keyColumn(p, heading.At(index))

		switch {
		case k < 0:
			unknown = append(unknown, present.Shorten(heading.At(index), 40))
		case places[k] >= 0:
			return nil, s.Fault(heading, index, "%s is given twice; keep one", p.Columns()[k].Key)
		default:
			places[k] = index
		}
	}

	for k, column := range p.Columns() {
		if column.IsNeeded && places[k] < 0 {
			return nil, s.Fault(heading, cells.WholeRow, "each %s needs its %s; add that column", p.Noun, column.Key)
		}
	}

	if unknown != nil {
		keys := p.Table(r.Case).Columns

		r.Warn("These columns of the %s are not used: %s.", strings.ToLower(p.Title), present.Some(unknown, 20)).
			Advise("Its keys are " + strings.Join(keys, ", ") + ".")
	}

	return places, nil
}

// readEnforced reads the setting that says whether the network binds a plan.
func (r *reader) readEnforced(s *cells.Sheet, row cells.Row) error {
	yes, known := yesOrNo(row.Filled()[1])
	if !known {
		return s.Fault(row, row.Start(), "%s takes yes or no", field.NetworkEnforced)
	}

	r.isUnenforced = !yes

	return nil
}
