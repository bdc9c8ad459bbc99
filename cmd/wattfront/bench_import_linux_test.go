package main

import (
	"archive/zip"
	"bytes"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func BenchmarkImportGrowth(b *testing.B) {
	for _, format := range []string{"csv", "xlsx", "json", "m"} {
		b.Run(format, func(b *testing.B) {
			small := timeImport(b, fleetFile(b, 200, format))
			large := timeImport(b, fleetFile(b, 2000, format))

			// Linear growth is a ratio of 10, and quadratic 100.
			atMost(b, "x-time", large.wall/small.wall, 20)
			atMost(b, "x-memory", large.megabytes/small.megabytes, 20)
			b.ReportMetric(large.wall, "s")
			b.ReportMetric(large.megabytes, "MB-allocated")
		})
	}
}

// timeImport returns the least time of several readings, and all that one allocates.
func timeImport(b *testing.B, file []byte) usage {
	const readings = 10

	var before, after runtime.MemStats

	least := math.Inf(1)

	runtime.ReadMemStats(&before)

	for range readings {
		began := time.Now()
		_, err := casefile.Read([]casefile.File{{Data: file}}, casefile.Options{})
		check(b, err)

		least = min(least, time.Since(began).Seconds())
	}

	runtime.ReadMemStats(&after)

	return usage{wall: least, megabytes: float64(after.TotalAlloc-before.TotalAlloc) / readings / (1 << 20)}
}

func fleetFile(b *testing.B, units int, format string) []byte {
	b.Helper()

	if format == "m" {
		generators := strings.Repeat("1 0 0 0 0 1 100 1 90 0;\n", units)
		costs := strings.Repeat("2 0 0 3 0.01 20 5;\n", units)

		return []byte("mpc.bus = [1 3 100];\nmpc.gen = [\n" + generators + "];\nmpc.gencost = [\n" + costs + "];")
	}

	file, err := export.RenderCase(fleettest.Copies(b, "eed-40", units/40, 0.05), format)
	check(b, err)

	return file.Content
}

// filled returns a file that is just within the limit on its size.
func filled(head, item, tail string) string {
	const size = 20<<20 - 200

	return head + strings.Repeat(item, size/len(item)) + tail
}

// bomb returns a small workbook whose sheet unpacks to so many megabytes.
func bomb(b *testing.B, item string, megabytes int) string {
	var out bytes.Buffer

	archive := zip.NewWriter(&out)
	sheet, err := archive.Create("xl/worksheets/sheet1.xml")
	check(b, err)

	megabyte := []byte(strings.Repeat(item, 1<<20/len(item)))

	for range megabytes {
		_, err := sheet.Write(megabyte)
		check(b, err)
	}

	check(b, archive.Close())

	return out.String()
}

func BenchmarkRefusal(b *testing.B) {
	var worst usage

	for _, content := range []func() string{
		func() string { return strings.Repeat("x", 21<<20) },
		func() string { return filled("pmax,cost_linear\n", "1,1\n", "") },
		func() string { return filled("pmax cost_linear\n", "1 1\n", "") },
		func() string { return filled("", ",", "") },
		func() string { return filled(`{"units":[`, `{},`, "{}]}") },
		func() string { return filled("mpc.gen = [", "1 ", "];") },
		func() string { return filled("x = [1];\n", "y=f(1);", "") },
		func() string { return strings.Repeat("1 2 3\n", 200_000) },
		func() string { return "pmax" + strings.Repeat(",1", 300_000) },
		func() string { return filled("time,load\n", "2020-01-01 00:00,5\n", "") },
		func() string { return bomb(b, " ", 1024) },
		func() string { return bomb(b, "<c><v>1</v></c>", 190) },
		func() string { return bomb(b, "<c><v>1</v></c>", 30) },
	} {
		_, used := measure(b, 2, "import", "--print", writeFile(b, "large", content()))
		worst = worst.worse(used)
	}

	atMost(b, "s", worst.wall, 1)
	atMost(b, "MB", worst.megabytes, 300)
}
