package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// welch is the two-sided t-test for samples with unequal variances. It reports
// false if there is no spread to test against.
func welch(a, b []float64) (t, freedom, p float64, ok bool) {
	if len(a) < 2 || len(b) < 2 {
		return 0, 0, 0, false
	}

	if slices.Min(a) == slices.Max(a) && slices.Min(b) == slices.Max(b) {
		return 0, 0, 0, false
	}

	meanA, varianceA := stat.MeanVariance(a, nil)
	meanB, varianceB := stat.MeanVariance(b, nil)
	errorA := varianceA / float64(len(a))
	errorB := varianceB / float64(len(b))

	t = (meanA - meanB) / math.Sqrt(errorA+errorB)
	freedom = (errorA + errorB) * (errorA + errorB) / (errorA*errorA/float64(len(a)-1) + errorB*errorB/float64(len(b)-1))
	p = 2 * distuv.StudentsT{Sigma: 1, Nu: freedom}.CDF(-math.Abs(t))

	return t, freedom, p, true
}

// rankSum is the two-sided Wilcoxon-Mann-Whitney test. U counts the pairs in
// which a's value is the larger. The p-value is exact for samples under 50 with
// no ties, and otherwise normal, with corrections for ties and continuity.
func rankSum(a, b []float64) (u, p float64) {
	for _, x := range a {
		for _, y := range b {
			u += float64(1+cmp.Compare(x, y)) / 2
		}
	}

	all := slices.Concat(a, b)
	slices.Sort(all)

	ties := 0.0
	for from, to := 0, 0; from < len(all); from = to {
		for to < len(all) && all[to] == all[from] {
			to++
		}

		ties += math.Pow(float64(to-from), 3) - float64(to-from)
	}

	pairs := float64(len(a) * len(b))
	n := float64(len(all))

	if ties == 0 && max(len(a), len(b)) < 50 {
		return u, min(1, 2*lowerTail(len(a), len(b), int(min(u, pairs-u))))
	}

	variance := pairs / 12 * (n + 1 - ties/(n*(n-1)))
	if variance < 1e-9 {
		return u, 1
	}

	return u, 2 * distuv.UnitNormal.CDF(-max(math.Abs(u-pairs/2)-0.5, 0)/math.Sqrt(variance))
}

// lowerTail returns the chance that U is at most u for samples of m and n from one distribution.
func lowerTail(m, n, u int) float64 {
	// chance[j][k] is that of U = k with i values in one sample and j in the other.
	chance := make([][]float64, n+1)
	for j := range chance {
		chance[j] = make([]float64, u+1)
		chance[j][0] = 1
	}

	for i := 1; i <= m; i++ {
		for j := 1; j <= n; j++ {
			share := float64(i) / float64(i+j) // that the largest value is the first sample's

			for k := u; k >= 0; k-- {
				next := (1 - share) * chance[j-1][k]
				if k >= j {
					next += share * chance[j][k-j]
				}
				chance[j][k] = next

			}
		}
	}

	return floats.Sum(chance[n])
}

// holm adjusts a family of p-values in place, by Holm's step-down method.
func holm(family []*float64) {
	slices.SortFunc(family, func(a, b *float64) int { return cmp.Compare(*a, *b) })
	floor := 0.0
	for k, p := range family {
		floor = max(floor, min(1, *p*float64(len(family)-k)))
		*p = floor
	}
}

// quantile interpolates between order statistics, as R and spreadsheets do by default.
func quantile(values []float64, share float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	whole, fraction := math.Modf(share * float64(len(sorted)-1))
	k := int(whole)
	return sorted[k] + fraction*(sorted[min(k+1, len(sorted)-1)]-sorted[k])
}
