package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// compileHiGHS does what is done once on each machine, so that no benchmark times it.
func compileHiGHS(b *testing.B) {
	b.Helper()
	timedSolve(b, "commit-10", "--objective", "cost", "--evaluations", "500")
}

func dayFile(name string) string { return filepath.Join("testdata", "days", name+".json") }

// smallDays returns the files of five days that are hard for a search, and of some random ones.
func smallDays(b *testing.B) []string {
	b.Helper()

	paths := []string{
		dayFile("budget-gap"),
		dayFile("cap-misses-optimum"),
		dayFile("compromise"),
		dayFile("emission-gap-huge"),
		dayFile("emission-gap-small"),
	}

	r := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{4, 8}, {5, 12}, {6, 12}, {6, 24}, {8, 24}} {
		c := fleettest.StraightDay(r, size[0], size[1])

		// The baseline counts whole hours, and needs a cold start to be the dearer.
		for i := range c.Units {
			u := &c.Units[i]
			u.InitialHours = math.Round(u.InitialHours)
			u.MinUp = math.Ceil(u.MinUp)
			u.MinDown = math.Ceil(u.MinDown)
			u.ColdStart += u.HotStart
		}

		paths = append(paths, writeCase(b, c))
	}

	return paths
}

// BenchmarkSmallDayFronts sets every point of a front against the MILP under that point's emission.
func BenchmarkSmallDayFronts(b *testing.B) {
	compileHiGHS(b)

	var worst usage
	var furthest float64
	var points, optimal, unanswered int

	for _, path := range smallDays(b) {
		r, used := timedSolve(b, path)
		worst = worst.worse(used)
		points += len(r.Points)

		if !hasBaseline(milpVariable) {
			continue
		}

		for _, p := range r.Points {
			// The baseline's older HiGHS now and then calls a cap infeasible, though this point keeps it.
			theirs, err := milp(b, path, "--max-emission", fmt.Sprint(p.Emission*(1+1e-9)), "--gap", "1e-7")
			if err != nil {
				unanswered++
				continue
			}

			above := p.Cost/theirs.Points[0].Cost - 1
			furthest = max(furthest, above)

			if above <= pareto.ProvenGap {
				optimal++
			}
		}
	}

	worst.report(b)
	b.ReportMetric(float64(points), "points")

	if hasBaseline(milpVariable) {
		atMost(b, "%above-milp", 100*furthest, 0.1)
		atMost(b, "%unanswered", 100*float64(unanswered)/float64(points), 20)
		b.ReportMetric(100*float64(optimal)/float64(points-unanswered), "%optimal")
	}
}

// BenchmarkSmallDayQuestions asks for the least emission, and then for a cap and a budget halfway along the front.
func BenchmarkSmallDayQuestions(b *testing.B) {
	compileHiGHS(b)

	var worst usage
	var widest float64

	ask := func(args ...string) pareto.Point {
		r, used := timedSolve(b, args...)
		worst = worst.worse(used)
		widest = max(widest, *r.WorstGap())

		return r.Points[0]
	}

	for _, path := range smallDays(b) {
		cheapest := ask(path, "--objective", "cost")
		cleanest := ask(path, "--objective", "emission")

		ask(path, "--max-emission", fmt.Sprint((cheapest.Emission+cleanest.Emission)/2))
		ask(path, "--max-cost", fmt.Sprint((cheapest.Cost+cleanest.Cost)/2))
	}

	worst.report(b)
	atMost(b, "gap-ppm", ppm(widest), 100)
}

func BenchmarkDayAgainstMILP(b *testing.B) {
	compileHiGHS(b)

	for _, name := range []string{"linear-30x24", "linear-10x168"} {
		b.Run(name, func(b *testing.B) {
			var ratios []float64
			var r run.Run
			var used usage
			var m, theirCost float64

			for range repeats {
				m, theirCost = measureM(b, dayFile(name))
				r, used = timedSolve(b, dayFile(name), "--objective", "cost")
				ratios = append(ratios, used.wall/m)
			}

			againstBaseline(b, "M", median(ratios), 1.5)
			againstBaseline(b, "%above-milp", percentAbove(r.Points[0].Cost, theirCost), 0.01)
			b.ReportMetric(ppm(*r.Points[0].Gap), "gap-ppm")
			used.report(b)
		})
	}
}

func gapsInPercent(r run.Run) []float64 {
	var gaps []float64
	for _, p := range r.Points {
		gap := *cmp.Or(p.Gap, new(math.Inf(1)))
		gaps = append(gaps, 100*gap)
	}

	return gaps
}

func BenchmarkDayFront(b *testing.B) {
	compileHiGHS(b)

	b.Run("commit-10", func(b *testing.B) {
		r := solveWithin(b, 4, 400, "commit-10")
		atMost(b, "%largest-gap", slices.Max(gapsInPercent(r)), 0.5)
		atMost(b, "least-cost", r.Points[0].Cost, 563937.69)
		b.ReportMetric(median(gapsInPercent(r)), "%median-gap")
	})

	b.Run("ramp-5", func(b *testing.B) {
		r := solveWithin(b, 25, 400, "ramp-5")
		atMost(b, "%first-gap", gapsInPercent(r)[0], 2)
		atMost(b, "least-cost", r.Points[0].Cost, 43717.6)
	})

	for _, name := range []string{"quadratic-100x24", "quadratic-10x168"} {
		b.Run(name, func(b *testing.B) {
			r := solveWithin(b, 25, 400, dayFile(name))
			atMost(b, "%median-gap", median(gapsInPercent(r)), 0.5)
		})
	}
}

func BenchmarkCopiesOfADay(b *testing.B) {
	compileHiGHS(b)

	for copies, optimum := range map[int]float64{2: 1123297.4326, 10: 5597770.3422} {
		b.Run(fmt.Sprint("x", copies), func(b *testing.B) {
			path := writeCase(b, fleettest.Copies(b, "commit-10", copies, 0))

			r := solveWithin(b, 50, 400, path, "--objective", "cost")
			atMost(b, "least-cost", r.Points[0].Cost, optimum+0.01)
			b.ReportMetric(ppm(*r.Points[0].Gap), "gap-ppm")
		})
	}
}

func BenchmarkFirstFront(b *testing.B) {
	for _, name := range []string{"quadratic-100x24", "quadratic-10x168", "linear-30x24"} {
		b.Run(name, func(b *testing.B) {
			first, whole := timeFirstFront(b, dayFile(name))
			b.ReportMetric(first, "s")
			atMost(b, "share-of-run", first/whole, 0.2)
		})
	}
}

// timeFirstFront returns the seconds until a front has 85% of its final hypervolume, and until it is done.
func timeFirstFront(b *testing.B, path string) (first, whole float64) {
	const usable = 0.85

	type sighting struct {
		after time.Duration
		front []pareto.Objectives
	}

	c, err := dispatch.ParseCase(readFile(b, path))
	check(b, err)

	r, err := run.New(run.NewRequest(), c)
	check(b, err)

	var sightings []sighting
	began := time.Now()

	out := r.Solve(b.Context(), 0, func(p pareto.Progress) {
		sightings = append(sightings, sighting{after: time.Since(began), front: p.Front})
	})
	check(b, out.Err())

	yardstick, _ := pareto.NewYardstick(out.Places())
	k := slices.IndexFunc(sightings, func(s sighting) bool {
		return yardstick.Hypervolume(s.front) >= usable*yardstick.Hypervolume(out.Places())
	})

	return sightings[k].after.Seconds(), out.Seconds
}

// BenchmarkCancel cancels the cheapest plan of a day, and of the largest case that is accepted, at several moments.
func BenchmarkCancel(b *testing.B) {
	compileHiGHS(b)

	b.Run("100x24", func(b *testing.B) {
		timeCancels(b, fleettest.Copies(b, "commit-10", 10, 0.01), 100, 300, 500, 800, 1100)
	})

	b.Run("2000x168", func(b *testing.B) { timeCancels(b, largestDay(b), 300, 1500, 3000, 6000, 10_000) })
}

// timeCancels starts a run for each wait, in milliseconds, and times the answer to its cancelling.
func timeCancels(b *testing.B, c *dispatch.Case, waits ...time.Duration) {
	body, err := json.Marshal(c)
	check(b, err)

	server := launchServer(b, filepath.Join(b.TempDir(), "test.db"))
	slowest := 0.0

	for k, wait := range waits {
		server.must("POST /api/v1/runs", `{"objective":"cost","case":`+string(body)+`}`)
		time.Sleep(wait * time.Millisecond)

		began := time.Now()
		answer := server.must(fmt.Sprintf("POST /api/v1/runs/%d/cancel", k+1), "")
		slowest = max(slowest, time.Since(began).Seconds())

		if r := decode[run.Run](b, answer); r.Status != run.Cancelled {
			b.Fatalf("after %d ms the run is %s", wait, r.Status)
		}
	}

	atMost(b, "s", slowest, 1)
}
