package sanity

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// EditDoubts lists the edits to a case that will not do what they seem to.
func EditDoubts(saved, edited *dispatch.Case) []string {
	var resized []string

	for i := range edited.Units {
		u := &edited.Units[i]
		if len(u.PmaxHourly) == 0 {
			continue
		}

		k := slices.IndexFunc(saved.Units, func(old dispatch.Unit) bool { return old.Name == u.Name })
		if k < 0 {
			continue
		}

		if old := &saved.Units[k]; old.Pmax != u.Pmax && slices.Equal(old.PmaxHourly, u.PmaxHourly) {
			resized = append(resized, u.Name)
		}
	}

	if resized == nil {
		return nil
	}

	return []string{"These units have a new maximum but the same hourly maximums, so they can give what they " +
		"could before: " + present.Some(resized, 6) + ". Change the hourly maximums too."}
}
