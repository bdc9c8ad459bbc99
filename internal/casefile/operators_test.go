package casefile_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/load"
)

// These files have the layouts of system operators' exports, and invented numbers.

// loadAt is the load in the hour of a moment. No two hours of a week have the same.
func loadAt(at time.Time) float64 { return float64(20_000 + 40*(at.Unix()/3600%211)) }

// interval is one row's time, with its number in its day.
type interval struct {
	begin, end time.Time
	number     int
	mw         float64
}

func intervals(first time.Time, days int, step time.Duration) (all []interval) {
	number := 0

	for at := first; at.Before(first.AddDate(0, 0, days)); at = at.Add(step) {
		number++
		if at.Hour() == 0 && at.Minute() == 0 {
			number = 1
		}

		all = append(all, interval{at, at.Add(step), number, loadAt(at)})
	}

	return all
}

type operator struct {
	name, zone string
	step       time.Duration
	heading    string
	rows       func(interval) string
	// answers are what the file needs besides the date. Without them it must ask.
	answers load.Options
}

const (
	american = "1/2/2006 3:04:05 PM"
	european = "02.01.2006 15:04"
)

// wallEnd is the end of an interval by a clock that has not yet changed.
func (i interval) wallEnd() time.Time {
	_, offset := i.begin.Zone()

	return i.end.In(time.FixedZone("", offset))
}

var operators = []operator{
	{
		"ENTSO-E", "Europe/Berlin", 15 * time.Minute,
		`"Time (CET/CEST)","Day-ahead Total Load Forecast [MW] - XX","Actual Total Load [MW] - XX"`,
		func(i interval) string {
			row := fmt.Sprintf(`"%s - %s","%g","%g"`, i.begin.Format(european), i.wallEnd().Format(european), i.mw+90, i.mw)

			// The hour that is skipped keeps its rows.
			for k := 0; k < 4 && i.begin.Hour() == 1 && i.end.Hour() == 3; k++ {
				row += fmt.Sprintf("\n\"%s 02:%02d - x\",\"\",\"\"", i.begin.Format("02.01.2006"), 15*k)
			}

			return row
		},
		load.Options{},
	},
	{
		"PJM", "America/New_York", time.Hour,
		"datetime_beginning_utc,datetime_beginning_ept,mkt_region,zone,load_area,mw,is_verified",
		func(i interval) string {
			times := i.begin.UTC().Format(american) + "," + i.begin.Format(american)

			return fmt.Sprintf("%s,EAST,AE,AECO,%g,True\n%[1]s,WEST,AP,AP1,%[3]g,True\n%[1]s,RTO,RTO,RTO,%[4]g,True",
				times, i.mw/4, 3*i.mw/4, i.mw)
		},
		load.Options{Clock: "local"},
	},
	{
		"ERCOT", "America/Chicago", time.Hour, "OperDay,HourEnding,COAST,EAST,FAR_WEST,ERCOT,DSTFlag",
		func(i interval) string {
			return fmt.Sprintf("%s,%02d:00,%g,%g,%g,%g,N", i.begin.Format("01/02/2006"),
				i.begin.Hour()+1, i.mw/2, i.mw/8, 3*i.mw/8, i.mw)
		},
		load.Options{},
	},
	{
		"CAISO", "America/Los_Angeles", time.Hour,
		"INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,LOAD_TYPE,OPR_DT,OPR_HR,OPR_INTERVAL,TAC_AREA_NAME,POS,MW,GROUP",
		func(i interval) string {
			hour := i.begin.Hour() + 1
			if i.begin.Add(-time.Hour).Hour() == i.begin.Hour() {
				hour = 25
			}

			times := fmt.Sprintf("%s,%s,0,%s,%d,0",
				i.begin.UTC().Format(time.RFC3339), i.end.UTC().Format(time.RFC3339), i.begin.Format(time.DateOnly), hour)

			return fmt.Sprintf("%s,ISO-TAC,3.8,%g,1\n%[1]s,NORTH-TAC,3.8,%[3]g,2", times, i.mw, i.mw/3)
		},
		load.Options{Zones: []string{"ISO-TAC"}, Clock: "OPR_HR"},
	},
	{
		"NYISO", "America/New_York", 5 * time.Minute, `"Time Stamp","Time Zone","Name","PTID","Load"`,
		func(i interval) string {
			row := func(at time.Time) string {
				times := at.Format(`"01/02/2006 15:04:05","MST"`)

				return fmt.Sprintf("%s,\"ASH\",61757,%g\n%[1]s,\"ELM\",61754,%[3]g", times, i.mw/4, 3*i.mw/4)
			}

			if i.number == 110 { // a row between the usual ones
				return row(i.begin) + "\n" + row(i.begin.Add(152*time.Second))
			}

			return row(i.begin)
		},
		load.Options{Zones: []string{load.All}},
	},
	{
		"IESO", "EST", time.Hour, "\\\\Hourly Demand Report,,,\n\\\\For 2024,,,\nDate,Hour,Market Demand,Ontario Demand",
		func(i interval) string {
			return fmt.Sprintf("%s,%d,%g,%g", i.begin.Format(time.DateOnly), i.number, i.mw+1500, i.mw)
		},
		load.Options{Columns: []string{"ontario demand"}},
	},
	{
		"AEMO", "Australia/Brisbane", 5 * time.Minute, "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE",
		func(i interval) string {
			return fmt.Sprintf("ISL1,%s,%g,-5.2,TRADE", i.end.Format("2006/01/02 15:04:05"), i.mw)
		},
		load.Options{},
	},
	{
		"NESO", "Europe/London", 30 * time.Minute, "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND,TSD,MAINLAND_DEMAND,IFA_FLOW",
		func(i interval) string {
			date := strings.ToUpper(i.begin.Format("02-Jan-2006"))

			return fmt.Sprintf("%s,%d,%g,%g,%g,-9", date, i.number, i.mw, i.mw+900, i.mw-2000)
		},
		load.Options{Columns: []string{"ND"}},
	},
	{
		"EIA-930", "America/New_York", time.Hour,
		"Balancing Authority,Data Date,Hour Number,Local Time at End of Hour,UTC Time at End of Hour," +
			"Demand Forecast (MW),Demand (MW),Net Generation (MW)",
		func(i interval) string {
			times := fmt.Sprintf("%s,%d,%s,%s", i.begin.Format("01/02/2006"), i.number,
				i.end.Format(american), i.end.UTC().Format(american))

			return fmt.Sprintf("ASH,%s,1,%g,2\nELM,%[1]s,1,%[3]g,2", times, i.mw, 3*i.mw)
		},
		load.Options{Zones: []string{"ash"}, Clock: "Local Time at End of Hour"},
	},
	{
		"the EIA's grid monitor", "America/New_York", time.Hour,
		"Region Code,Timestamp (Hour Ending),Demand (MWh),Net Generation (MWh)",
		func(i interval) string {
			stamp := strings.NewReplacer("am", "a.m.", "pm", "p.m.").Replace(i.end.Format("1/2/2006 3 pm MST"))

			return fmt.Sprintf("NY,%s,%g,5", stamp, i.mw)
		},
		load.Options{},
	},
	{
		"a meter", "Europe/Berlin", 30 * time.Minute, "from;to;Verbrauch [kWh]",
		func(i interval) string {
			return fmt.Sprintf("%s;%s;%.0f,0", i.begin.Format(european), i.wallEnd().Format(european), 500*i.mw)
		},
		load.Options{},
	},
}

func (o operator) export(first time.Time) casefile.File {
	lines := []string{o.heading}
	for _, i := range intervals(first, 3, o.step) {
		lines = append(lines, o.rows(i))
	}

	return casefile.File{Data: []byte(strings.Join(lines, "\n"))}
}

func TestOperatorsExportsGiveTheirDays(t *testing.T) {
	// An ordinary day, and those when the clocks change in America and in Europe.
	dates := []string{"2024-07-16", "2024-03-10", "2024-11-03", "2024-03-31", "2024-10-27"}

	for _, o := range operators {
		for _, date := range dates {
			day := must(time.ParseInLocation(time.DateOnly, date, must(time.LoadLocation(o.zone))))
			file := o.export(day.AddDate(0, 0, -1))

			var want []float64
			for _, i := range intervals(day, 1, time.Hour) {
				want = append(want, i.mw)
			}

			options := casefile.ProfileOptions{Options: o.answers}
			options.Date = date

			got, err := casefile.ReadProfile(file, options)
			if err != nil || !slices.EqualFunc(got.Hourly, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
				t.Errorf("%s on %s gives %v, %v; want %v", o.name, date, got.Hourly, err, want)
			}

			_, err = casefile.ReadProfile(file, casefile.ProfileOptions{Options: load.Options{Date: date}})
			if o.answers.IsZero() != (err == nil) {
				t.Errorf("%s on %s, with no answers, gives %v", o.name, date, err)
			}
		}
	}
}
