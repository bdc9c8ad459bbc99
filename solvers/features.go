package solvers

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// undeclared is what a solver with no [Info.Supports] is taken to know of: the features of
// release 1.0.0, which had no such list. Its own Accepts refuses those that it cannot take.
var undeclared = []dispatch.Feature{
	dispatch.FeatureOneDemand,
	dispatch.FeatureHourlyDemand,
	dispatch.FeatureSwitching,
	dispatch.FeatureRamps,
	dispatch.FeatureInitialOutput,
	dispatch.FeatureReserve,
	dispatch.FeatureLosses,
	dispatch.FeatureValvePoints,
	dispatch.FeatureZones,
	dispatch.FeatureFuels,
	dispatch.FeaturePiecewiseCurves,
	dispatch.FeatureConcaveCurves,
}

// CheckFeatures returns a [*dispatch.InputError] that names the first feature of a
// valid case that the method does not support.
func (i Info) CheckFeatures(c *dispatch.Case) error {
	supported := i.Supports
	if supported == nil {
		supported = undeclared
	}

	for _, feature := range c.Features() {
		if !slices.Contains(supported, feature) {
			return dispatch.Invalid("solver", "no support for %s", feature.Describe())
		}
	}

	return nil
}
