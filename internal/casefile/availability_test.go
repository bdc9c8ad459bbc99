package casefile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
)

const (
	sunnyUnits = "name,fuel,pmin,pmax,cost_linear\nMill,coal,50,400,20\n" +
		"Acres,solar,0,200,0\nRidge,wind,0,60,0\nMoor,wind,0,20,0\n"
	sunnyFleet = sunnyUnits + "\ndemand_mw,250,280,300"
)

func withAvailability(table, unit string) casefile.Options {
	return casefile.Options{Availability: casefile.Availability{File: &casefile.File{Data: []byte(table)}, Unit: unit}}
}

func TestAnAvailabilityIsReadInMWOrAsShares(t *testing.T) {
	for _, given := range []struct{ table, unit, read string }{
		{"hour,Acres,Ridge,Moor\n1,0,30,10\n2,100,15,5\n3,180,60,20", "", "as MW: Acres, Ridge, Moor."},
		{"hour,solar,wind\n1,0,40\n2,100,20\n3,180,80", "", "wind (for Ridge, Moor)"},
		{"PV,Wind CF\n0,0.5\n0.5,0.25\n0.9,1", "", "as fractions of capacity"},
		{"Time;Solar (%);Wind (GW)\n00:00;0;0,04\n01:00;50;0,02\n02:00;90;0,08", "", "as percentages"},
		{"hour,solar,wind\n1,0%,50%\n2,50%,25%\n3,90%,100%", "", "as fractions of capacity"},
		{"hour,solar,wind,price\n1,0,50,7\n2,50,25,8\n3,90,100,9", "percent", "are not used: price."},
		{"unit,1,2,3\nAcres,0,100,180\nwind,40,20,80", "", "as MW"},
		{"hour,unit,MW\n1,Acres,0\n1,wind,40\n2,Acres,100\n2,wind,20\n3,Acres,180\n3,wind,80", "", "as MW"},
		{"hour,wind,Moor,Acres\n1,0.5,0.5,0\n2,0.25,0.25,0.5\n3,1,1,0.9", "", "wind (for Ridge)"},
	} {
		r := mustRead(t, withAvailability(given.table, given.unit), sunnyFleet)

		var got [][]float64
		for _, u := range r.Case.Units {
			got = append(got, u.PmaxHourly)
		}

		sameJSON(t, given.table, got, `[null,[0,100,180],[30,15,60],[10,5,20]]`)
		says(t, messages(r), given.read)
	}
}

func TestAnAvailabilityThatDoesNotFitIsRefused(t *testing.T) {
	for table, want := range map[string]string{
		"hour,solar\n1,0\n2,50\n3,90":              "could be in MW or a share; say which: MW, fraction, percent",
		"hour,solar\n1,0\n2,150":                   "it has 2 hours, and the demand has 3 hours",
		"hour,tide\n1,0\n2,150\n3,9":               "no column is headed by the name or the fuel of a unit",
		"hour,solar\n1,0\n2,150\n3,260":            "hour 3 the availability of solar is 260, where full capacity is",
		"hour,solar\n1,0\n2,-3\n3,160":             `row 3, column B: "-3" is not an availability`,
		"hour,solar,wind\n1,0,1\n2,,1\n3,1,1":      "row 3, column B: the availability is missing",
		"hour,solar,Solar MW\n1,0,0\n2,1,1\n3,1,1": "are both for Acres",
		"hour,Mill\n1,400\n2,0\n3,400":             "in hour 2 Mill has less than its minimum of 50 MW",
	} {
		refused(t, want, withAvailability(table, ""), sunnyFleet)
	}
}

func TestAnAvailabilityTakesTheDayOfTheLoad(t *testing.T) {
	availability := "time,solar\n"
	dated := "time,load\n"

	for k := range 48 {
		stamp := fmt.Sprintf("2024-07-%d %02d:00", 15+k/24, k%24)
		availability += fmt.Sprintf("%s,%d\n", stamp, 110+k)
		dated += stamp + ",300\n"
	}

	o := withAvailability(availability, "")
	refused(t, "in the availability, the file has 2 days", o, sunnyUnits, strings.Repeat("300\n", 24))

	o.Load.Date = "2024-07-16"

	for _, files := range [][]string{
		{sunnyUnits, dated},
		{sunnyUnits, strings.Repeat("300\n", 24)},
		{sunnyUnits + "\ndemand_mw" + strings.Repeat(",300", 24)},
	} {
		r := mustRead(t, o, files...)
		says(t, messages(r), "The availability is that of Tuesday 16 July 2024.")

		isDate := func(q account.Question) bool { return q.Field == "date" }
		if dates := cells.Those(r.Questions, isDate); len(dates) != 1 {
			t.Errorf("the date is asked for as %+v", dates)
		}

		if hourly := r.Case.Units[1].PmaxHourly; len(hourly) != 24 || slices.Min(hourly) != 134 {
			t.Errorf("got %v", hourly)
		}
	}
}

func TestAnAvailabilityOfOtherHoursIsWarnedOf(t *testing.T) {
	const dated = "time,load\n2024-07-16 00:00,250\n2024-07-16 01:00,280\n2024-07-16 02:00,300"

	for times, differs := range map[[3]string]bool{
		{"2024-01-16 00:00", "2024-01-16 01:00", "2024-01-16 02:00"}: true,
		{"2024-07-16 00:00", "2024-07-16 01:00", "2024-07-16 02:00"}: false,
		{"06:00", "07:00", "08:00"}:                                  true,
		{"00:00", "01:00", "02:00"}:                                  false,
		{"1", "2", "3"}:                                              false,
	} {
		table := fmt.Sprintf("time,solar (MW)\n%s,0\n%s,100\n%s,180", times[0], times[1], times[2])
		r := mustRead(t, withAvailability(table, ""), sunnyUnits, dated)

		if strings.Contains(strings.Join(r.Warnings, " "), "and the load at 2024-07-16 00:00") != differs {
			t.Errorf("%q gives %q", times, r.Warnings)
		}
	}
}

func TestAnAvailabilityAmongTheFleetsFilesIsPointedOut(t *testing.T) {
	r := mustRead(t, casefile.Options{}, sunnyUnits,
		"time,load (MW)\n2024-07-16 00:00,250\n2024-07-16 01:00,280\n2024-07-16 02:00,300",
		"time,Acres,wind\n2024-07-16 00:00,0,0.9\n2024-07-16 01:00,0.1,0.8\n2024-07-16 02:00,0.2,0.7")

	says(t, r.Warnings, "(--availability)")
}
