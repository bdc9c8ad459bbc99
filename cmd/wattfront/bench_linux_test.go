package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func BenchmarkFront(b *testing.B) {
	for _, test := range []struct {
		name             string
		seeds            int
		args             []string
		hypervolume, inT float64
	}{
		{"exact-21-weights", 3, []string{"--solver", "exact", "--points", "0"}, 93.3, 0.25},
		{"exact-101-points", 3, []string{"--solver", "exact", "--points", "101"}, 99.6, 3},
		{"bsa", 10, nil, 98.9, 1},
		{"ecga", 1, []string{"--solver", "ecga"}, 97.5, 15},
	} {
		b.Run(test.name, func(b *testing.B) {
			slowest, least, dearest, gap := 0.0, 100.0, 0.0, 0.0
			for seed := range test.seeds {
				t := measureT(b)
				r, used := timedSolve(b, append([]string{"eed-40", "--seed", fmt.Sprint(seed + 1)}, test.args...)...)
				slowest = max(slowest, used.wall/t)
				dearest = max(dearest, r.Points[0].Cost)
				gap = max(gap, *r.WorstGap())
				least = min(least, 100*fleettest.HypervolumeShare(b, r.Places(), "../../pareto/testdata/eed-40-front.csv"))
			}
			atMost(b, "T", slowest, test.inT)
			atLeast(b, "%hypervolume", least, test.hypervolume)
			atMost(b, "%above-least-cost", math.Abs(100*(dearest/121412.5355-1)), 0.01)
			b.ReportMetric(ppm(gap), "gap-ppm")
		})
	}
}

func BenchmarkFourHundredUnits(b *testing.B) {
	path := writeCase(b, fleettest.Copies(b, "eed-40", 10, 0.05))

	b.Run("default", func(b *testing.B) {
		r := solveWithin(b, 4, 500, path)
		b.ReportMetric(ppm(*r.WorstGap()), "gap-ppm")
	})

	b.Run("exact-21-weights", func(b *testing.B) {
		r := solveWithin(b, 20, 500, path, "--solver", "exact", "--points", "0")
		atMost(b, "gap-ppm", ppm(*r.WorstGap()), 100)
	})
}

func BenchmarkImportGrowth(b *testing.B) {
	for _, format := range []string{"csv", "xlsx", "json", "m"} {
		b.Run(format, func(b *testing.B) {
			var seconds, allocated [2]float64
			for k, count := range []int{5, 50} { // 200 and 2,000 units
				files := []casefile.File{{Data: fleetFile(b, count, format)}}
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				seconds[k] = math.Inf(1)
				for range 10 {
					began := time.Now()
					if _, err := casefile.Read(files, casefile.Options{}); err != nil {
						b.Fatal(err)
					}
					seconds[k] = min(seconds[k], time.Since(began).Seconds())
				}
				runtime.ReadMemStats(&after)
				allocated[k] = float64(after.TotalAlloc - before.TotalAlloc)
			}
			// Linear growth is a ratio of 10, and quadratic 100.
			atMost(b, "x-time", seconds[1]/seconds[0], 20)
			atMost(b, "x-memory", allocated[1]/allocated[0], 20)
			b.ReportMetric(1000*seconds[1], "ms")
		})
	}
}

func fleetFile(b *testing.B, count int, format string) []byte {
	b.Helper()
	if format == "m" {
		return []byte("mpc.bus = [1 3 100];\nmpc.gen = [\n" + strings.Repeat("1 0 0 0 0 1 100 1 90 0;\n", 40*count) +
			"];\nmpc.gencost = [\n" + strings.Repeat("2 0 0 3 0.01 20 5;\n", 40*count) + "];")
	}
	file, err := export.RenderCase(fleettest.Copies(b, "eed-40", count, 0.05), format)
	if err != nil {
		b.Fatal(err)
	}
	return file.Content
}

func BenchmarkRefusal(b *testing.B) {
	const size = 20<<20 - 200
	filled := func(head, item, tail string) string { return head + strings.Repeat(item, size/len(item)) + tail }
	bomb := func(item string, unpacked int) string {
		var out bytes.Buffer
		archive := zip.NewWriter(&out)
		part, err := archive.Create("xl/worksheets/sheet1.xml")
		for chunk := []byte(strings.Repeat(item, 1<<20/len(item))); err == nil && unpacked > 0; unpacked -= len(chunk) {
			_, err = part.Write(chunk)
		}
		if err != nil || archive.Close() != nil {
			b.Fatal(err)
		}
		return out.String()
	}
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
		func() string { return bomb(" ", 1<<30) },
		func() string { return bomb("<c><v>1</v></c>", 190<<20) },
		func() string { return bomb("<c><v>1</v></c>", 30<<20) },
	} {
		_, used := measure(b, 2, "import", "--print", writeFile(b, "large", content()))
		b.Logf("%.2f s, %.0f MB", used.wall, used.megabytes)
		worst.wall, worst.megabytes = max(worst.wall, used.wall), max(worst.megabytes, used.megabytes)
	}
	atMost(b, "s", worst.wall, 1)
	atMost(b, "MB", worst.megabytes, 300)
}
