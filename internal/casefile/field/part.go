package field

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// Part is one of a case's lists besides its units. As a table it has a row for each entry, with the name first.
type Part struct {
	// Place is the list's path in JSON, and in an input error.
	Place string
	// Heading stands over the names in a file, and tells the table from any other.
	Heading Key
	// Title names the list, and Noun one entry.
	Title, Noun string
	entries
}

// entries moves a list between a case and rows of cells.
type entries interface {
	// Columns describes an entry's keys.
	Columns() []Column
	// Rows returns a cell under each column for each of the case's entries.
	Rows(c *dispatch.Case) [][]present.Cell
	// Series returns an entry's values under a column that [Column.IsList].
	Series(c *dispatch.Case, entry, column int) dispatch.Series
	// Add appends an entry from a cell for each column. It returns those that cannot be read.
	Add(c *dispatch.Case, row []string, n cells.Numerals) []Fault
}

// Column is one key of a part's entries.
type Column struct {
	Key   Key
	Label string
	Help  string
	Unit  Unit
	// IsNeeded is true if an entry must have a value, even one of 0.
	IsNeeded bool
	// IsList is true if it may have a value for each hour.
	IsList bool
}

// Fault is what is wrong with an entry's value under a key.
type Fault struct {
	Key Key
	Err error
}

// Table lists a case's entries under their keys. It has no rows if the case has none.
func (p Part) Table(c *dispatch.Case) present.Table {
	t := present.Table{Title: p.Title, Rows: p.Rows(c)}
	for _, column := range p.Columns() {
		t.Columns = append(t.Columns, string(column.Key))
	}

	return t
}

// list holds entries of one type.
type list[T any] struct {
	get     func(*dispatch.Case) []T
	put     func(*dispatch.Case, T)
	columns []typedColumn[T]
	// initial begins the name of an entry that has none, as it does in JSON.
	initial string
}

type typedColumn[T any] struct {
	Column
	value value[T]
}

func (l list[T]) Columns() (columns []Column) {
	for _, c := range l.columns {
		columns = append(columns, c.Column)
	}

	return columns
}

func (l list[T]) Rows(c *dispatch.Case) (rows [][]present.Cell) {
	for _, entry := range l.get(c) {
		row := make([]present.Cell, len(l.columns))

		for k, column := range l.columns {
			row[k] = column.value.cell(&entry)
			if column.IsNeeded && row[k].Text == "" {
				row[k] = present.Given(0)
			}
		}

		rows = append(rows, row)
	}

	return rows
}

func (l list[T]) Series(c *dispatch.Case, entry, column int) dispatch.Series {
	at, isSeries := l.columns[column].value.(series[T])
	if !isSeries {
		return nil
	}

	return *at(&l.get(c)[entry])
}

func (l list[T]) Add(c *dispatch.Case, row []string, n cells.Numerals) (faults []Fault) {
	var entry T

	if row[0] == "" && l.initial != "" {
		row = slices.Clone(row)
		row[0] = fmt.Sprint(l.initial, len(l.get(c))+1)
	}

	for k, column := range l.columns {
		if err := column.read(&entry, row[k], n); err != nil {
			faults = append(faults, Fault{column.Key, err})
		}
	}

	l.put(c, entry)

	return faults
}

func (c typedColumn[T]) read(entry *T, cell string, n cells.Numerals) error {
	_, isText := c.value.(text[T])
	isAbsent := cell == "" || !isText && cells.IsBlank(cell)

	switch {
	case isAbsent && c.IsNeeded:
		return errors.New("the value is missing")
	case isAbsent:
		return nil
	}

	return c.value.parse(entry, cell, n, 1)
}

// series has one value for all hours, or a list with one for each.
type series[T any] func(*T) *dispatch.Series

func (at series[T]) cell(owner *T) present.Cell {
	values := *at(owner)
	if len(values) == 1 {
		return present.Given(values[0])
	}

	return ListCell(values)
}

func (at series[T]) parse(owner *T, cell string, n cells.Numerals, scale float64) (err error) {
	*at(owner), err = ParseHourly(cell, n, scale)

	return err
}

// efficiency is a store's, which may be written as a percentage. The model would take a 0 for 1.
type efficiency func(*dispatch.Store) *float64

func (at efficiency) cell(s *dispatch.Store) present.Cell { return number[dispatch.Store](at).cell(s) }

func (at efficiency) parse(s *dispatch.Store, cell string, n cells.Numerals, _ float64) (err error) {
	*at(s), err = n.Fraction(cell)
	if err == nil && *at(s) == 0 {
		return errors.New("an efficiency cannot be 0; give a fraction such as 0.9, or nothing for no loss")
	}

	return err
}
