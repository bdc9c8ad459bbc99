package views

import (
	"fmt"
	"maps"
	"strconv"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// RunList is one page of the list of runs. Its form holds the search and filters.
type RunList struct {
	*Form
	Query    app.Query
	Runs     []run.Summary
	More     bool
	Cases    []run.CaseSummary
	Sessions []string
	// Ticked are the runs that start out ticked, and Undo those just deleted.
	Ticked, Undo []int64
}

func (l RunList) filtered() bool {
	return l.Query != app.Query{Sort: l.Query.Sort, Page: l.Query.Page, Limit: l.Query.Limit}
}

func (l RunList) pagePath(step int) string {
	values := maps.Clone(l.Values)
	values.Del("undo")
	values.Set("page", strconv.Itoa(l.Query.Page+step))

	return "/runs?" + values.Encode()
}

// filter returns a select's choices: every value, after one that stands for all.
func filter(all string, values ...string) []choice {
	choices := []choice{{Label: all}}
	for _, v := range values {
		choices = append(choices, choice{Value: v, Label: v})
	}

	return choices
}

func (l RunList) caseFilter() []choice {
	var names []string
	for _, c := range l.Cases {
		names = append(names, c.Name)
	}

	return filter("All", names...)
}

func solverFilter() []choice {
	var names []string
	for _, s := range catalog.All() {
		names = append(names, s.Info().Name)
	}

	return filter("All", names...)
}

func sortChoices() (choices []choice) {
	for _, s := range app.Sorts() {
		choices = append(choices, choice{Value: s.Name, Label: s.Label})
	}

	return choices
}

func (l RunList) title() string {
	if l.Query.Study != 0 {
		return fmt.Sprint("Runs of study ", l.Query.Study)
	}

	return "Runs"
}
