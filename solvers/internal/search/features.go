package search

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// ConvexFeatures are what a method for one demand supports if it needs smooth, convex curves.
// [dispatch.Fleet] sees to them.
func ConvexFeatures() []dispatch.Feature {
	return []dispatch.Feature{
		dispatch.FeatureOneDemand,
		dispatch.FeatureInitialOutput,
		dispatch.FeatureReserve,
		dispatch.FeatureLosses,
		dispatch.FeatureAvailability,
	}
}

// AnyCurveFeatures are what a method for one demand supports if it takes curves of any shape.
func AnyCurveFeatures() []dispatch.Feature {
	return append(ConvexFeatures(),
		dispatch.FeatureValvePoints,
		dispatch.FeatureZones,
		dispatch.FeatureFuels,
		dispatch.FeaturePiecewiseCurves,
		dispatch.FeatureConcaveCurves)
}

// SinglePeriod gives a solver the Accepts of a method that supports [AnyCurveFeatures].
type SinglePeriod struct{}

// Accepts takes one demand, with curves of any shape.
func (SinglePeriod) Accepts(c *dispatch.Case) error {
	return solvers.Info{Supports: AnyCurveFeatures()}.CheckFeatures(c)
}
