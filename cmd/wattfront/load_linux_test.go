package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

// loadFigures are the 95th percentiles in milliseconds, and the server's peak
// memory in MB over the first and the second half of the load.
type loadFigures struct {
	p95    [2]float64 // the run list, and a run's page
	memory [2]float64
	errors int
}

func savedRuns(b *testing.B, count int) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), "load.db")
	s, err := store.Open(b.Context(), path)
	check(b, err)
	r, err := run.New(run.NewRequest(), fleettest.Builtin(b, "eed-10"))
	check(b, err)
	r.Outcome = r.Solve(b.Context(), 0, nil)
	for range count / 100 {
		check(b, s.AddRuns(b.Context(), slices.Repeat([]*run.Run{r}, 100)...))
	}
	check(b, s.Close())
	return path
}

var residentBytes = regexp.MustCompile(`\nprocess_resident_memory_bytes (\S+)`)

func load(b *testing.B, runs int) (f loadFigures) {
	b.Helper()
	const clients, seconds = 50, 20
	server := launchServer(b, savedRuns(b, runs))
	defer server.kill()
	server.must("POST /api/v1/runs", endlessRun)
	var mu sync.Mutex
	var times [2][]float64
	var group sync.WaitGroup
	for client := range uint64(clients) {
		group.Go(func() {
			random := rand.New(rand.NewPCG(client, 1))
			for end := time.Now().Add(seconds * time.Second); time.Now().Before(end); {
				kind, began := random.IntN(2), time.Now()
				status, _ := server.send([]string{"GET /runs", fmt.Sprint("GET /runs/", 1+random.IntN(runs))}[kind], "")
				mu.Lock()
				if times[kind] = append(times[kind], 1000*time.Since(began).Seconds()); status != http.StatusOK {
					f.errors++
				}
				mu.Unlock()
			}
		})
	}
	for k := range seconds - 2 {
		time.Sleep(time.Second)
		size, err := strconv.ParseFloat(residentBytes.FindStringSubmatch(server.must("GET /metrics", ""))[1], 64)
		check(b, err)
		f.memory[2*k/(seconds-2)] = max(f.memory[2*k/(seconds-2)], size/(1<<20))
	}
	if group.Wait(); server.run(int64(runs+1)).Status != run.Running {
		b.Fatal("the cores were not kept busy")
	}
	for kind, all := range times {
		slices.Sort(all)
		f.p95[kind] = all[len(all)*95/100]
	}
	b.Logf("%d runs: %d requests, %+v", runs, len(times[0])+len(times[1]), f)
	return f
}

func BenchmarkLoad(b *testing.B) {
	few, many := load(b, 100), load(b, 10_000)
	atMost(b, "errors", float64(few.errors+many.errors), 0)
	atMost(b, "x-list-p95", many.p95[0]/few.p95[0], 3)
	atMost(b, "x-page-p95", many.p95[1]/few.p95[1], 3)
	atMost(b, "x-memory-by-runs", many.memory[1]/few.memory[1], 1.5)
	atMost(b, "x-memory-over-time", many.memory[1]/many.memory[0], 1.25)
}
