package report

import (
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
)

// Stage says what a sweep is doing and, once that can be told, how long it has to go.
func Stage(p pareto.Progress) string {
	if p.SecondsLeft == 0 {
		return p.Stage
	}

	return p.Stage + ", " + present.Wait(p.SecondsLeft) + " left"
}
