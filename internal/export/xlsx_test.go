package export

import (
	"fmt"
	"io"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/present"
)

// wideDocument has a run's largest tables: a column for each unit, and a row for each.
func wideDocument(units int) *present.Document {
	const points = 41

	wide := present.Table{Title: "Points"}
	long := present.Table{Title: "Units", Columns: []string{"Unit", "Output (MW)"}}

	wide.Rows = make([][]present.Cell, points)
	for i := range units {
		name := fmt.Sprint("G", i+1)
		wide.Columns = append(wide.Columns, name)
		long.Add(present.Text(name), present.Number(float64(i)/7, 2))

		for k := range points {
			wide.Rows[k] = append(wide.Rows[k], present.Number(float64(i+k)/7, 2))
		}
	}

	return &present.Document{Title: "A fleet", Sections: []present.Section{{Tables: []present.Table{wide, long}}}}
}

func TestEveryColumnOfAWideTableFitsItsText(t *testing.T) {
	const name = "A unit with quite a long name"

	wide := wideDocument(100).Sections[0].Tables[0]
	wide.Columns[99] = name

	b := newWorkbook()
	sheet := b.addTable(wide)

	for column, want := range map[string]float64{"A": 12, "CV": float64(len(name) + 3)} {
		width, err := b.GetColWidth(sheet, column)
		if err != nil || width != want {
			t.Errorf("column %s is %v wide, want %v: %v", column, width, want, err)
		}
	}

	if err := b.finish(io.Discard); err != nil {
		t.Error(err)
	}
}

// BenchmarkWorkbookGrowth reports how much longer 2,000 units take than 500. In proportion, that is 4.
func BenchmarkWorkbookGrowth(b *testing.B) {
	timed := func(d *present.Document) time.Duration {
		start := time.Now()
		if err := writeXLSX(io.Discard, d); err != nil {
			b.Fatal(err)
		}

		return time.Since(start)
	}

	small := wideDocument(500)
	large := wideDocument(2000)

	var smallTime, largeTime time.Duration
	for b.Loop() {
		smallTime += timed(small)
		largeTime += timed(large)
	}

	b.ReportMetric(largeTime.Seconds()/smallTime.Seconds(), "ratio")
	b.ReportMetric(largeTime.Seconds()/float64(b.N), "s")
	b.ReportAllocs()
}
