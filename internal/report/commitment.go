package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// hoursOff returns how long a unit had been off if it starts in an hour, and otherwise 0.
func (p *Plan) hoursOff(t, unit int) (off float64) {
	if !p.c.IsDayPlan() || !p.plan.Running(t, unit) {
		return 0
	}

	for t--; t >= 0; t-- {
		if p.plan.Running(t, unit) {
			return off
		}

		off++
	}

	return off + max(-p.c.Units[unit].InitialHours, 0)
}

// isOn reports whether a unit runs in an hour. In a system, one that is never
// started or stopped, such as a solar farm, is on only while it has output.
func (p *Plan) isOn(t, unit int) bool {
	if p.isSystem && p.c.Units[unit].InitialHours == 0 {
		return math.Abs(p.plan.Output[t][unit]) >= negligibleMW
	}

	return p.plan.Running(t, unit)
}

// state is what a unit does in an hour.
type state int

const (
	running state = iota
	resting
	// onlyStart is that of a unit with one kind of start.
	onlyStart
	hotStart
	warmStart
	coldStart
)

func (p *Plan) stateOf(t, unit int) state {
	off := p.hoursOff(t, unit)

	switch {
	case !p.plan.Running(t, unit):
		return resting
	case off == 0:
		return running
	}

	return kindOfStart(&p.c.Units[unit], off)
}

// kindOfStart calls the first of a unit's categories hot, the last cold, and those between warm.
func kindOfStart(u *dispatch.Unit, hoursOff float64) state {
	category := slices.Index(u.Starts, u.StartAfter(hoursOff))

	switch {
	case len(u.Starts) == 0 && u.StartsCold(hoursOff):
		return coldStart
	case len(u.Starts) == 1:
		return onlyStart
	case category <= 0:
		return hotStart
	case category == len(u.Starts)-1:
		return coldStart
	}

	return warmStart
}

// gridUnits picks the rows of the grid, and says which they are. Where there are too many
// units, it takes those that start or stop in this plan, and of these the ones that make most.
func (p *Plan) gridUnits() (units []int, note string) {
	const mostOfFleet, mostOfSystem = 80, 30

	most := mostOfFleet
	if p.isSystem {
		most = mostOfSystem
	}

	for i, u := range p.c.Units {
		if u.InitialHours != 0 || !p.isSystem {
			units = append(units, i)
		}
	}

	switch {
	case len(units) <= most && len(units) == len(p.c.Units):
		return units, ""
	case len(units) <= most:
		return units, "These are the units that may stop."
	}

	units = slices.DeleteFunc(units, func(i int) bool { return !p.switches(i) })
	if len(units) <= most {
		return units, "These are the units that start or stop in this plan."
	}

	var energies []float64
	for _, i := range units {
		energies = append(energies, p.energyOf(i))
	}

	var largest []int
	for _, k := range listLargest(energies, most, most).listed {
		largest = append(largest, units[k])
	}

	return largest, fmt.Sprintf("Of %s that start or stop in this plan, these %d make most.",
		present.Plural(len(units), "unit"), most)
}

// switches reports whether a unit starts or stops in the plan.
func (p *Plan) switches(unit int) bool {
	ranBefore := p.c.Units[unit].InitialHours >= 0

	for t := range p.hours() {
		if p.plan.Running(t, unit) != ranBefore {
			return true
		}
	}

	return false
}

// gridFigure marks the hours in which each unit runs, and its starts. It reports false if there is nothing to mark.
func (p *Plan) gridFigure() (present.Figure, bool) {
	units, note := p.gridUnits()
	if len(units) == 0 || !uses(p.c, dispatch.FeatureSwitching) {
		return present.Figure{}, false
	}

	size := min(10, 400/float64(p.hours()))
	series := []present.Series{
		running:   {Name: "On", Shape: present.Square, Tone: present.Accent, Size: size},
		resting:   {Name: "Off", Tone: present.Faint, Size: 3},
		onlyStart: {Name: "Start", Shape: present.Ring, Tone: present.Warning, Size: size},
		hotStart:  {Name: "Hot start", Shape: present.Triangle, Tone: present.Warning, Size: size + 2},
		warmStart: {Name: "Warm start", Tone: present.Palette(1), Size: size + 1},
		coldStart: {Name: "Cold start", Shape: present.Diamond, Tone: present.Ink, Size: size + 3},
	}

	f := present.Figure{
		Title:   "Which units run",
		Note:    note,
		Summary: "A grid of units by hours, with starts marked. The tables have the figures.",
		X:       hourAxis(p.hours()),
	}

	for _, i := range slices.Backward(units) {
		name := p.c.Units[i].Name
		row := float64(len(f.Y.Categories))
		f.Y.Categories = append(f.Y.Categories, name)

		for t := range p.hours() {
			s := &series[p.stateOf(t, i)]
			tip := fmt.Sprintf("%s, hour %d: %s", name, t+1, s.Name)
			s.Marks = append(s.Marks, present.Mark{X: float64(t), Y: row, Tip: tip})
		}
	}

	f.Series = slices.DeleteFunc(series, func(s present.Series) bool { return s.Marks == nil })

	return f, true
}
