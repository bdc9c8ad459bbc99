package casefile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// blockKind is what a stretch of rows holds.
type blockKind int

const (
	looseBlock blockKind = iota // rows under no heading
	unitBlock
	turnedBlock // units as columns
	fuelBlock
	demandBlock
	matrixBlock
	settingBlock
)

// block is a heading and the rows under it.
type block struct {
	kind    blockKind
	sheet   *sheet
	heading row
	rows    []row
}

var (
	matrixCaption = regexp.MustCompile(`(?i)^(the )?(b|b_?ij|b[-_ ]?(matrix|coefficients?|coeffs?)|(transmission )?loss(es)?( formula)?( b)?([-_ ](matrix|coefficients?))?)\s*($|[(\[:=,×x*]|in |b\b|per |p\.?u)`)
	inlineDemand  = regexp.MustCompile(`(?i)^#?\s*((?:total |system )?(?:demand|load|pd)(?: ?\(mw\)|_mw)?)\s*[:=]\s*([\d.,' ]+?)\s*(?:mw)?$`)
)

func numbersIn(r row) (count int) {
	for _, cell := range r.cells {
		if looksNumeric(cell) {
			count++
		}
	}
	return count
}

// headingKind returns the kind of table that a row heads, or looseBlock.
func headingKind(r row) blockKind {
	if slices.ContainsFunc(r.cells[:min(len(r.cells), 8)], isPlain) && !isLoadHeading(r) {
		return looseBlock
	}
	var keys []Key
	words := 0
	for _, cell := range r.cells[:min(len(r.cells), 200)] {
		if h, known := parseHeader(cell); known {
			if keys = append(keys, h.key); h.key == "" || h.key == keyFuelPrice || h.key == keyFuelEmission {
				words++
			}
		}
	}
	switch {
	case slices.Contains(keys, "pmax") && len(keys) > 1:
		return unitBlock
	case isLoadHeading(r):
		return demandBlock
	case slices.Contains(keys, keyFuelType) && words > 0 && len(keys) < 5:
		return fuelBlock
	case len(keys) > 3 && !matrixCaption.MatchString(r.at(r.start())):
		return unitBlock
	}
	return looseBlock
}

// turnedRun returns how many rows from the first are quantities with a value for each unit.
func turnedRun(rows []row) int {
	column, known, limit := rows[0].start(), 0, false
	for k, r := range rows[:min(len(rows), 200)] {
		label := r.at(column)
		h, ok := parseHeader(label)
		if k > 0 && (settingOf(label) != "" || len(r.filled()) == 1 && !ok || looksNumeric(label) || label == "") {
			break
		}
		if ok && (k == 0 || headingKind(r) == looseBlock) {
			known, limit = k+1, limit || h.key == "pmax" && numbersIn(r) > 0
		} else if k > known+2 {
			break
		}
	}
	if !limit || known < 2 {
		return 0
	}
	// Rows with labels that are not known belong to it too, if nothing sets them apart.
	for known < len(rows) && !rows[known].gap && rows[known].at(column) != "" && !looksNumeric(rows[known].at(column)) && settingOf(rows[known].at(column)) == "" && len(rows[known].filled()) > 1 {
		known++
	}
	return known
}

// isSetting reports whether a row is a label and its values. Within a table of
// units, a unit may be called "Load" or "Source", so more is asked of it there.
func isSetting(r row, current *block) bool {
	label := r.at(r.start())
	setting := settingOf(label)
	if setting == "" || len(r.filled()) < 2 {
		return false
	}
	if setting == setDemand && numbersIn(r) == 0 {
		return false // a heading
	}
	inTable := current.kind == unitBlock || current.kind == fuelBlock || current.kind == demandBlock
	return !inTable || strings.Contains(label, "_") || current.kind == unitBlock && (len(r.filled()) <= 2 || r.gap && len(r.filled()) != len(current.heading.filled()))
}

// blocks cuts a sheet into its tables.
func (s *sheet) blocks() (all []*block, err error) {
	current := &block{sheet: s}
	begin := func(kind blockKind, heading row) {
		all, current = append(all, current), &block{kind: kind, sheet: s, heading: heading}
	}
	for k := 0; k < len(s.rows); k++ {
		r := s.rows[k]
		first, inBody := r.at(r.start()), current.kind != looseBlock && current.kind != settingBlock && current.kind != turnedBlock
		if m := inlineDemand.FindStringSubmatch(strings.Join(r.filled()[:min(len(r.filled()), 4)], " ")); m != nil {
			r.cells = m[1:]
		}
		switch kind := headingKind(r); {
		case kind != unitBlock && isSetting(r, current):
			begin(settingBlock, r)
		case kind == unitBlock && current.kind == unitBlock && slices.Equal(r.cells, current.heading.cells): // repeated on a new page
		case !inBody && kind != unitBlock && len(r.filled()) > 1 && len(current.rows) < 30 && turnedRun(s.rows[k:]) > 0:
			begin(turnedBlock, row{})
			current.rows = s.rows[k:][:turnedRun(s.rows[k:])]
			if above := s.rows[max(k-1, 0)]; k > 0 && above.start() == r.start()+1 && len(above.cells) >= len(r.cells) { // names over an empty corner
				current.rows = s.rows[k-1:][:len(current.rows)+1]
			}
			k = slices.IndexFunc(s.rows, func(x row) bool { return x.line == current.rows[len(current.rows)-1].line })
			begin(looseBlock, row{})
		case kind != looseBlock:
			begin(kind, r)
		case matrixCaption.MatchString(first) && (numbersIn(r) == 0 || !inBody || len(r.filled()) > 2 && isMatrixRow(row{cells: r.filled()[1:]})):
			begin(matrixBlock, r)
			if len(r.filled()) > 1 && isMatrixRow(row{cells: r.filled()[1:]}) {
				current.rows = []row{r}
			}
		case r.gap && current.kind == unitBlock && len(current.rows) > 0 && isMatrixRow(r):
			begin(looseBlock, row{})
			fallthrough
		default:
			if current.rows = append(current.rows, r); current.kind == unitBlock && len(current.rows) > 2*dispatch.MaxUnits {
				return nil, tooManyUnits()
			}
		}
		if current.kind == settingBlock {
			begin(looseBlock, row{})
		}
	}
	return slices.DeleteFunc(append(all, current), func(b *block) bool { return b.kind == looseBlock && b.rows == nil }), nil
}

// isMatrixRow reports whether a row is all numbers below 1, as a row of B is.
func isMatrixRow(r row) bool {
	return !slices.ContainsFunc(r.filled(), func(cell string) bool {
		v, err := numerals{comma: strings.Contains(cell, ","), point: !strings.Contains(cell, ",")}.parse(cell)
		return err != nil || math.Abs(v) >= 1
	})
}

// readSheets finds the unit table, and whatever stands around it, on any of the sheets.
func (r *reader) readSheets(sheets []*sheet) error {
	var blocks []*block
	for _, s := range sheets {
		if len(sheets) == 1 {
			s.name = ""
		}
		found, err := s.blocks()
		if err != nil {
			return err
		}
		s.numerals, blocks = learnNumerals(s, r.Decimal), append(blocks, found...)
	}
	k := slices.IndexFunc(blocks, func(b *block) bool { return b.kind == unitBlock || b.kind == turnedBlock })
	if k < 0 {
		k = slices.IndexFunc(blocks, func(b *block) bool {
			return b.kind == looseBlock && slices.ContainsFunc(b.rows, func(r row) bool { return numbersIn(r) > 2 && !isMatrixRow(r) })
		})
	}
	if k < 0 {
		return dispatch.Invalid("file", "no table of units was found; it needs a header with names such as pmin, pmax and cost_linear, as in the template")
	}
	t := r.unitTable(blocks[k])
	switch {
	case len(t.body) == 0:
		return t.fault(t.heading, -1, "there are no units under this header")
	case len(t.body) > dispatch.MaxUnits+50 || len(t.heading.cells) > 1000:
		return tooManyUnits()
	}
	var fuels fuelTable
	var matrices []*block
	for _, b := range slices.Delete(blocks, k, k+1) {
		var err error
		switch b.kind {
		case settingBlock:
			err = r.readSetting(b.sheet, b.heading)
		case demandBlock:
			err = r.readDemandTable(b)
		case fuelBlock:
			fuels, err = r.readFuels(b)
		case unitBlock, turnedBlock:
			err = b.sheet.fault(slices.Concat([]row{b.heading}, b.rows)[min(1, len(b.rows))], -1, "this is a second table of units; put all columns in one table, or import one at a time")
		default:
			matrices = append(matrices, b)
		}
		if err != nil {
			return err
		}
	}
	if err := r.readUnits(t, fuels); err != nil {
		return err
	}
	return r.readMatrices(matrices)
}

// unitTable takes a block's heading and data, with the units as rows.
func (r *reader) unitTable(b *block) *table {
	t := &table{sheet: b.sheet, heading: b.heading, body: b.rows}
	switch b.kind {
	case turnedBlock:
		t.sheet = b.sheet.turn(b.rows, b.rows[len(b.rows)-1].start())
		t.heading, t.body = t.rows[0], t.rows[1:]
	case looseBlock:
		first := slices.IndexFunc(b.rows, func(r row) bool { return numbersIn(r) > 2 })
		if t.body = b.rows[first:]; first > 0 && len(b.rows[first-1].cells) >= len(b.rows[first].cells) {
			t.heading = b.rows[first-1] // words that are not known, but still a header
		}
	}
	if len(t.body) > 0 && isUnitsRow(t.body[0]) {
		t.heading.cells = slices.Clone(t.heading.cells)
		for k, unit := range t.body[0].cells[:min(len(t.body[0].cells), len(t.heading.cells))] {
			if !isBlank(unit) {
				t.heading.cells[k] += " (" + strings.Trim(unit, "[]") + ")"
			}
		}
		t.body = t.body[1:]
	}
	return t
}

// isUnitsRow reports whether a row holds the units of the headers above it.
func isUnitsRow(r row) bool {
	return numbersIn(r) == 0 && slices.ContainsFunc(r.cells, func(cell string) bool {
		m, ok := parseMeasure(squash(cell))
		return ok && (m.power != 0 || m.perUnit || m.counts == money)
	})
}
