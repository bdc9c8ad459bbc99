package ecga

import (
	"reflect"
	"slices"
	"testing"

	"github.com/wattfront/wattfront/solvers/internal/search"
)

func TestSearchFindsPlantedLinkage(t *testing.T) {
	planted := [][]int{{0, 4, 7}, {1}, {2, 5}, {3}, {6, 8}}
	r := search.NewRandom(1)
	weights := slices.Repeat([]int32{1}, 400)

	genes := make([]gene, 9)
	for i := range genes {
		genes[i].intervals = make([]interval, 3)
	}

	for range weights {
		for _, group := range planted {
			shared := r.Below(3)
			for _, i := range group {
				code := (shared + i) % 3
				noisy := r.Float() < 0.05
				if noisy {
					code = r.Below(3)
				}
				genes[i].codes = append(genes[i].codes, int32(code))
			}
		}
	}

	found := new(model).search(genes, weights, func() bool { return false })
	for _, group := range found {
		slices.Sort(group)
	}
	slices.SortFunc(found, slices.Compare)

	if !reflect.DeepEqual(found, planted) {
		t.Errorf("found %v, want %v", found, planted)
	}
}

func TestSplitLeavesNoCrowdExceptAtTheFloor(t *testing.T) {
	r := search.NewRandom(2)
	var parents [][]float64
	for k := range 200 {
		parents = append(parents, []float64{100}) // half sit on the limit
		if k%2 == 0 {
			parents[k][0] = r.Between(10, 100)
		}
	}

	var g gene
	g.splitOnDemand(r, parents, slices.Repeat([]int32{1}, 200), 0, interval{low: 10, high: 100}, 20)

	counts := make([]int, len(g.intervals))
	for k, code := range g.codes {
		counts[code]++

		x := parents[k][0]
		in := g.intervals[code]
		if x < in.low || x > in.high {
			t.Errorf("%v is coded as %v", x, in)
		}
	}

	for code, in := range g.intervals {
		if counts[code] >= 20 && in.width() > 1e-7 {
			t.Errorf("%v holds %d parents", in, counts[code])
		}
	}
}
