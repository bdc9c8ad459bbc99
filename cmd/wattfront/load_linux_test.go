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

const (
	loadClients = 50
	loadSeconds = 20
)

// loadFigures are the 95th percentiles in milliseconds, and the server's peak
// memory in MB over the first and the second half of the load.
type loadFigures struct {
	list, page            float64
	firstHalf, secondHalf float64
	requests, errors      int
}

func savedRuns(b *testing.B, count int) string {
	b.Helper()

	r, err := run.New(run.NewRequest(), fleettest.Builtin(b, "eed-10"))
	check(b, err)

	r.Outcome = r.Solve(b.Context(), 0, nil)

	path := filepath.Join(b.TempDir(), "load.db")
	s, err := store.Open(b.Context(), path)
	check(b, err)

	for range count / 100 {
		check(b, s.AddRuns(b.Context(), slices.Repeat([]*run.Run{r}, 100)...))
	}

	check(b, s.Close())

	return path
}

// timings are those of one kind of request, from all clients.
type timings struct {
	mu           sync.Mutex
	milliseconds []float64
	errors       int
}

func (t *timings) send(server *daemon, request string) {
	began := time.Now()
	status, _ := server.send(request, "")
	took := time.Since(began)

	t.mu.Lock()
	defer t.mu.Unlock()

	t.milliseconds = append(t.milliseconds, 1000*took.Seconds())

	if status != http.StatusOK {
		t.errors++
	}
}

func (t *timings) percentile95() float64 {
	return slices.Sorted(slices.Values(t.milliseconds))[len(t.milliseconds)*95/100]
}

var residentBytes = regexp.MustCompile(`\nprocess_resident_memory_bytes (\S+)`)

// peakMemory reads a server's memory once a second, and returns the most in MB.
func peakMemory(b *testing.B, server *daemon, seconds int) (peak float64) {
	for range seconds {
		time.Sleep(time.Second)

		size, err := strconv.ParseFloat(residentBytes.FindStringSubmatch(server.must("GET /metrics", ""))[1], 64)
		check(b, err)

		peak = max(peak, size/(1<<20))
	}

	return peak
}

func load(b *testing.B, runs int) (f loadFigures) {
	b.Helper()

	server := launchServer(b, savedRuns(b, runs))
	defer server.kill()

	server.must("POST /api/v1/runs", endlessRun)

	var (
		lists, pages timings
		clients      sync.WaitGroup
	)

	end := time.Now().Add(loadSeconds * time.Second)

	for client := range uint64(loadClients) {
		random := rand.New(rand.NewPCG(client, 1))

		clients.Go(func() {
			for time.Now().Before(end) {
				if random.IntN(2) == 0 {
					lists.send(server, "GET /runs")
				} else {
					pages.send(server, fmt.Sprint("GET /runs/", 1+random.IntN(runs)))
				}
			}
		})
	}

	f.firstHalf = peakMemory(b, server, loadSeconds/2-1)
	f.secondHalf = peakMemory(b, server, loadSeconds/2-1)
	clients.Wait()

	if server.run(int64(runs+1)).Status != run.Running {
		b.Fatal("the cores were not kept busy")
	}

	f.list = lists.percentile95()
	f.page = pages.percentile95()
	f.requests = len(lists.milliseconds) + len(pages.milliseconds)
	f.errors = lists.errors + pages.errors
	b.Logf("%d runs: %+v", runs, f)

	return f
}

func BenchmarkLoad(b *testing.B) {
	few := load(b, 100)
	many := load(b, 10_000)

	atMost(b, "errors", float64(few.errors+many.errors), 0)
	atMost(b, "x-list-p95", many.list/few.list, 3)
	atMost(b, "x-page-p95", many.page/few.page, 3)
	atMost(b, "x-memory-by-runs", many.secondHalf/few.secondHalf, 1.5)
	atMost(b, "x-memory-over-time", many.secondHalf/many.firstHalf, 1.25)
}
