package rtsgmlc

import (
	"strings"

	"github.com/wattfront/wattfront/internal/present"
)

// readReserve adds up the regions' needs for spinning reserve.
func (s *system) readReserve() error {
	var spinning, others []string
	total := make([]float64, s.hours)

	for _, p := range s.pointers {
		if p.parameter != requirement {
			continue
		}

		if !strings.HasPrefix(p.object, "Spin_Up") {
			p.used = true
			others = append(others, p.object)

			continue
		}

		needs, err := s.series(p.object, requirement, p.object)
		if err != nil {
			return err
		}

		spinning = append(spinning, p.object)
		addTo(total, needs)
	}

	if spinning != nil {
		s.Case.ReserveMW = total
		s.Assume("Spinning reserve is the sum of %s. Any running unit that burns fuel may hold it, in any region.",
			present.Some(spinning, 6))
	}

	if others != nil {
		s.Assume("Left out: the reserves %s.", present.Some(others, 8))
	}

	return nil
}

func addTo(total, values []float64) {
	for t, v := range values {
		total[t] = present.Tidy(total[t] + v)
	}
}
