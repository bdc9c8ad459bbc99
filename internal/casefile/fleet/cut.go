package fleet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/load"
)

var (
	matrixCaption = regexp.MustCompile(`(?i)^(the )?(b|b_?ij|b[-_ ]?(matrix|coefficients?|coeffs?)|` +
		`(transmission )?loss(es)?( formula)?( b)?([-_ ](matrix|coefficients?))?)\s*($|[(\[:=,×x*]|in |b\b|per |p\.?u)`)
	listCaption  = regexp.MustCompile(`(?i)^b_?(00?|oo?|0i|oi|i0)\b`)
	inlineDemand = regexp.MustCompile(
		`(?i)^#?\s*((?:total |system )?(?:demand|load|pd)(?: ?\(mw\)|_mw)?)\s*[:=]\s*([\d.,' ]+?)\s*(?:mw)?;?$`)
)

// cutter cuts a sheet into blocks, from the top down.
type cutter struct {
	sheet  *cells.Sheet
	blocks []*block
	// open is the block that takes the next row, unless that begins another.
	open *block
}

func cut(s *cells.Sheet) ([]*block, error) {
	c := &cutter{sheet: s}
	c.begin(bareNumbers, cells.Row{})

	for k := 0; k < len(s.Rows); {
		k += c.take(k)

		if c.open.shape == unitRows && len(c.open.rows) > 2*dispatch.MaxUnits {
			return nil, account.TooManyUnits()
		}
	}

	var blocks []*block
	for _, b := range c.blocks {
		switch {
		case b.shape == bareNumbers:
			blocks = append(blocks, splitBare(b)...)
		case len(b.rows) > 0, b.shape == unitRows && b == c.open:
			blocks = append(blocks, b)
		default: // a heading over another heading
			blocks = append(blocks, &block{shape: title, sheet: s, rows: []cells.Row{b.heading}})
		}
	}

	return blocks, nil
}

func (c *cutter) begin(shape shape, heading cells.Row) {
	c.open = &block{shape: shape, sheet: c.sheet, heading: heading}
	c.blocks = append(c.blocks, c.open)
}

// whole adds a block whose rows are all known.
func (c *cutter) whole(shape shape, rows ...cells.Row) {
	c.begin(shape, cells.Row{})
	c.open.rows = rows
	c.begin(bareNumbers, cells.Row{})
}

// take places a row, with any that go with it, and returns how many it took.
func (c *cutter) take(k int) int {
	r := withInlineDemand(c.sheet.Rows[k])
	shape := headedShape(r)

	if shape != unitRows || !hasLimit(r) {
		if turned := c.turnedRows(k); turned > 0 {
			return turned
		}
	}

	switch {
	case shape != unitRows && c.isSetting(r):
		c.whole(setting, r)
	case shape == unitRows && c.open.shape == unitRows && slices.Equal(r.Cells, c.open.heading.Cells):
		// It is repeated on a new page.
	case c.open.shape == unitRows && len(c.open.rows) == 0 && !hasLimit(r) && r.Numbers() == 0:
		c.open.rows = append(c.open.rows, r) // the heading's second line
	case shape != bareNumbers:
		c.begin(shape, r)
	case isHourRow(r):
		c.whole(title, r)
	case listCaption.MatchString(r.First()) && r.Numbers() == 0 && len(r.Filled()) < 4:
		c.begin(captionedList, r)
	case c.beginsMatrix(k):
		c.begin(captionedMatrix, r)
		if isCaptionedRow(r) {
			c.open.rows = append(c.open.rows, r)
		}
	default:
		if c.endsTable(r) {
			c.begin(bareNumbers, cells.Row{})
		}

		c.open.rows = append(c.open.rows, r)
	}

	return 1
}

// withInlineDemand splits "Demand = 900 MW" into a label and a value.
func withInlineDemand(r cells.Row) cells.Row {
	const mostWords = 4

	if cells.IsPlain(r.First()) {
		return r
	}

	words := r.Filled()
	match := inlineDemand.FindStringSubmatch(strings.Join(words[:min(len(words), mostWords)], " "))
	if match != nil && len(words) <= mostWords {
		r.Cells = match[1:]
	}

	return r
}

// isHourRow reports whether a row is "Hour 1 2 3", which stands over a row of loads.
func isHourRow(r cells.Row) bool {
	return len(r.Cells) > 3 && !cells.IsPlain(r.First()) && load.IsTimeWord(r.First()) && cells.CountsUp(r.Filled()[1:])
}

// beginsMatrix reports whether a row is the caption of B, or its first row with a label. A unit may be called B too.
func (c *cutter) beginsMatrix(k int) bool {
	rows := c.sheet.Rows
	r := rows[k]

	if !matrixCaption.MatchString(r.First()) {
		return false
	}

	// "Losses, 3%" is a label and its value, unless rows of numbers follow it.
	if r.Numbers() == 1 && (k+1 == len(rows) || rows[k+1].Numbers() < 2) {
		return false
	}

	isLikeIt := func(other cells.Row) bool {
		return other.Line != r.Line && !cells.LooksNumeric(other.First()) && other.Numbers() == r.Numbers()
	}
	isAmongUnits := r.Numbers() > 1 && slices.ContainsFunc(rows[max(k-1, 0):min(k+2, len(rows))], isLikeIt)

	return r.Numbers() == 0 || len(r.Filled()) > 2 && isCaptionedRow(r) || c.open.shape == bareNumbers && !isAmongUnits
}

// isCaptionedRow reports whether a row is a label and then a row of B.
func isCaptionedRow(r cells.Row) bool {
	filled := r.Filled()

	return len(filled) > 1 && areSmall(filled[1:])
}

// endsTable reports whether a row of bare numbers is set apart from the table above it.
func (c *cutter) endsTable(r cells.Row) bool {
	if len(c.open.rows) == 0 || !r.Gap || r.Numbers() < len(r.Filled()) {
		return false
	}

	switch above := c.open.rows[len(c.open.rows)-1]; c.open.shape {
	case unitRows:
		return areSmall(r.Filled()) || len(r.Filled()) == 1
	case captionedMatrix:
		return above.Numbers() > 0 && (r.Numbers() != above.Numbers() || len(c.open.rows) == above.Numbers())
	case captionedList:
		return true
	}

	return false
}

// headedShape returns the shape of the table that a row heads, or bareNumbers.
func headedShape(r cells.Row) shape {
	const firstFew, mostColumns = 8, 200

	if slices.ContainsFunc(r.Cells[:min(len(r.Cells), firstFew)], cells.IsPlain) {
		return bareNumbers
	}

	var keys []field.Key
	aboutFuel := false

	for _, cell := range r.Cells[:min(len(r.Cells), mostColumns)] {
		h, known := parseHeading(cell)
		if known {
			keys = append(keys, h.key)
			aboutFuel = aboutFuel || isAboutFuel(h)
		}
	}

	isKeyed := slices.Contains(keys, field.FuelType) || slices.Contains(keys, field.Name)

	switch {
	case slices.Contains(keys, field.Pmax) && len(keys) > 1:
		return unitRows
	case load.IsHeading(r):
		return demandRows
	case isKeyed && aboutFuel && len(keys) < 5 && r.Numbers() == 0:
		return fuelRows
	case len(keys) > 3 && !matrixCaption.MatchString(r.First()):
		return unitRows
	}

	return bareNumbers
}

// isAboutFuel reports whether a heading could be a fuel's price or emission.
func isAboutFuel(h heading) bool {
	return h.key == field.FuelPrice || h.key == field.FuelEmission || costWords.Has(h.stem) || emissionWords.Has(h.stem)
}

func hasLimit(r cells.Row) bool { return slices.ContainsFunc(r.Cells, isLimit) }

func isLimit(label string) bool {
	h, _ := parseHeading(label)

	return h.key == field.Pmax
}

// isSetting reports whether a row is a label and its values. Within a table of
// units, a unit may be called "Load" or "Source", so more is asked of it there.
func (c *cutter) isSetting(r cells.Row) bool {
	label := r.First()
	if cells.IsPlain(label) {
		return false
	}

	name := settingOf(label)
	filled := len(r.Filled())
	if name == "" || filled < 2 || (name == field.Demand || name == field.ReserveMW) && r.Numbers() == 0 {
		return false
	}

	switch c.open.shape {
	case unitRows:
		setApart := r.Gap && filled != len(c.open.heading.Filled())
		return strings.Contains(label, "_") || filled <= 2 || setApart
	case fuelRows, demandRows:
		return strings.Contains(label, "_")
	}

	return true
}

// turnedRows takes a table whose units are columns, if one begins at a row, and returns how many rows it took.
func (c *cutter) turnedRows(k int) int {
	const mostTitles = 30

	all := c.sheet.Rows
	if c.open.shape != bareNumbers || len(c.open.rows) >= mostTitles || len(all[k].Filled()) < 2 {
		return 0
	}

	count := countQuantities(all[k:])
	if count == 0 {
		return 0
	}

	// The names may stand over an empty corner.
	first := k
	if last := len(c.open.rows) - 1; last >= 0 {
		above := c.open.rows[last]
		if above.Start() == all[k].Start()+1 && len(above.Cells) >= len(all[k].Cells) {
			c.open.rows = c.open.rows[:last]
			first--
		}
	}

	c.whole(unitColumns, all[first:k+count]...)

	return count
}

// countQuantities returns how many rows from the first are quantities with a value for each unit.
func countQuantities(rows []cells.Row) int {
	const mostQuantities, mostUnknown = 200, 2

	column := rows[0].Start()
	isLabelled := func(r cells.Row) bool {
		label := r.At(column)

		return label != "" && !cells.LooksNumeric(label) && settingOf(label) == ""
	}

	count := 0
	hasLimits := false

	for k, r := range rows[:min(len(rows), mostQuantities)] {
		known := isKnownHeading(r.At(column))
		if k > 0 && (!isLabelled(r) || len(r.Filled()) == 1 && !known) || k > count+mostUnknown {
			break
		}

		if known && (k == 0 || headedShape(r) == bareNumbers) {
			count = k + 1
			hasLimits = hasLimits || isLimit(r.At(column)) && r.Numbers() > 0
		}
	}

	if !hasLimits || count < 2 {
		return 0
	}

	// Rows with labels that are not known belong to it too, if nothing sets them apart.
	for count < len(rows) && !rows[count].Gap && isLabelled(rows[count]) && len(rows[count].Filled()) > 1 {
		count++
	}

	return count
}
