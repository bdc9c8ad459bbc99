package casefile_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/load"
)

func readProfile(text string, o load.Options) (casefile.Profile, error) {
	return casefile.ReadProfile(casefile.File{Data: []byte(text)}, casefile.ProfileOptions{Options: o})
}

// each writes so many rows or cells, from 0.
func each(count int, separator string, write func(k int) string) string {
	parts := make([]string, count)
	for k := range parts {
		parts[k] = write(k)
	}

	return strings.Join(parts, separator)
}

func TestAProfileIsReadAsPeopleWriteIt(t *testing.T) {
	for _, text := range []string{
		"700 750.5 1850",
		"700, 750.5, 1850",
		"700\n750.5\n1850\n",
		"700\r\n750,5\r\n1850",
		"700\n750.5\n1,850",
		"Load (MW)\n700\n750.5\n1850",
		"1\t700\n2\t750.5\n3\t1850",
		"Hour;Demand (GW)\n1;0,7\n2;0,7505\n3;1,85",
		"hour,load\nh,GW\n1,0.7\n2,0.7505\n3,1.85",
		"time,price,load\n00:00,3,700\n01:00,4,750.5\n02:00,5,1850",
		"hour,forecast,actual\n1,5,700\n2,5,750.5\n3,5,1850",
		"hour,north,south\n0,699,1\n1,747.5,3\n2,1848,2",
		"Stunde;Nord;Süd\n1;600;100\n2;650,5;100\n3;1750;100",
		"My day\n\nhour,north,total\n1,1,700\n2,2,750.5\n3,3,1850\nTotal,6,3300.5",
		"hour,ash,all,elm\n1,300,700,400\n2,350,750.5,400\n3,1000,1850,850",
		"time,MW\n0:00,690\n0:30,710\n1:00,750\n1:30,751\n2:00,1800\n2:30,1900",
		"time,MWh\n0:00,345\n0:30,355\n1:00,375\n1:30,375.5\n2:00,900\n2:30,950",
		"time,value,unit\n0:00,345,MWh\n0:30,355,MWh\n1:00,375,MWh\n1:30,375.5,MWh\n2:00,900,MWh\n2:30,950,MWh",
		"Demand in GW\nhour,demand\n1,0.7\n2,0.7505\n3,1.85",
		"Hour,1,2,3\nLoad,700,750.5,1850",
		"Hour,Load,Hour,Load\n1,700,3,1850\n2,750.5",
		"Hour,Load\n0-1,700\n1-2,750.5\n2-3,1850",
		"Period,Load\nt1,700\nt2,750.5\nt3,1850",
		"time,load\n2024-01-01 02:00,1850\n2024-01-01 01:00,750.5\n2024-01-01 00:00,700",
		"n = 3; % hours\nPD = [700 750.5 1850];",
	} {
		got, err := readProfile(text, load.Options{})
		if err != nil || !slices.Equal(got.Hourly, []float64{700, 750.5, 1850}) {
			t.Errorf("%q gave %v, %v", text, got.Hourly, err)
		}
	}
}

func TestOneDayIsTakenFromMany(t *testing.T) {
	for heading, layout := range map[string]string{
		"Year,Month,Day,Period": "2006,1,2,15", "timestamp": "2006-01-02T15:04:05Z", "Time": "02.01.2006 15:04",
		"Date,Hour": "1/2/2006,15", "when": "02/01/2006 15:04", "Date,Time": "2-Jan-2006,3:04 PM",
		"date,hour": "20060102,15", "datetime": "2006/01/02 15:04:05", "period": "2006-01-02T15",
	} {
		text := heading + ",MW\n" + each(24*40, "\n", func(hour int) string {
			return fmt.Sprint(time.Date(2020, 3, 1, hour, 0, 0, 0, time.UTC).Format(layout), ",", hour)
		})

		for _, date := range []string{
			"2020-03-15", "15/3/2020", "3/15/2020", "15.03.2020", "March 15, 2020",
			"15th March 2020", "20200315", "15-Mar-20",
		} {
			got, err := readProfile(text, load.Options{Date: date})
			if err != nil || len(got.Hourly) != 24 || got.Hourly[0] != 14*24 {
				t.Errorf("%s, %s: %v, %v", layout, date, got.Hourly, err)
			}
		}

		for date, want := range map[string]string{
			"":           "40 days, from 2020-03-01 to 2020-04-09",
			"2021-01-01": "is not one of them",
			"3/4/2020":   "could be 2020-04-03 or 2020-03-04",
		} {
			_, err := readProfile(text, load.Options{Date: date})
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s, %q: %v", layout, date, err)
			}
		}
	}
}

func TestADayMayLieAlongARow(t *testing.T) {
	hours := func(format string, first int) string {
		return each(24, ",", func(k int) string { return fmt.Sprintf(format, first+k) })
	}

	for _, text := range []string{
		"Date," + hours("HE%02d", 1) + ",Total\n2024-07-15," + hours("%d", 100) +
			",9\n2024-07-16," + hours("%d", 200) + ",9",
		"Date," + hours("%02d:00", 0) + "\n2024-07-15," + hours("%d", 100) + "\n2024-07-16," + hours("%d", 200),
		"Year,Month,Day," + hours("%d", 1) + "\n2024,7,15," + hours("%d", 100) + "\n2024,7,16," + hours("%d", 200),
		"2024-07-15," + hours("%d", 100) + "\n2024-07-16," + hours("%d", 200),
	} {
		got, err := readProfile(text, load.Options{Date: "2024-07-16"})
		if err != nil || len(got.Hourly) != 24 || got.Hourly[0] != 200 || got.Hourly[23] != 223 {
			t.Errorf("%.60q gave %v, %v", text, got.Hourly, err)
		}
	}
}

func TestWhatALoadLeavesOpenIsAsked(t *testing.T) {
	stamped := func(firstMinute, count int) string {
		return "time,load\n" + each(count, "\n", func(k int) string {
			return fmt.Sprint(time.Date(2024, 5, 1, 0, firstMinute+30*k, 0, 0, time.UTC).Format(time.DateTime), ",", 100+k)
		})
	}

	for _, test := range []struct {
		text, flag string
		answer     load.Options
		firstHour  float64
	}{
		{"hour,ND,TSD\n1,500,520\n2,600,630", "--load-column", load.Options{Columns: []string{"#3"}}, 520},
		{
			"hour,Load 2022,Load 2023,Load 2024\n1,90,93,96\n2,80,83,86",
			"--load-column", load.Options{Columns: []string{"#4"}}, 96,
		},
		{"hour,ash,elm\n1,500,52\n2,600,63", "--load-column", load.Options{Columns: []string{load.All}}, 552},
		{"hour,a,b,c,sys\n1,10,20,70,103\n2,15,25,60,104", "--load-column", load.Options{Columns: []string{"a", "b"}}, 30},
		{
			"hour,Demand,Industrial demand\n1,500,52\n2,600,63",
			"--load-column", load.Options{Columns: []string{"demand"}}, 500,
		},
		{
			"hour,utility,mw\n" + each(48, "\n", func(k int) string { return fmt.Sprint(k%24+1, ",", 101+k/24, ",", 500+k) }),
			"--zone", load.Options{Zones: []string{"102"}}, 524,
		},
		{stamped(30, 6), "--stamps", load.Options{Stamps: load.End}, 100.5},
		{
			"hour,load\n" + each(240, "\n", func(k int) string { return fmt.Sprint(k+1, ",", 500+k) }),
			"--date", load.Options{Date: "2"}, 524,
		},
		{"a = [5 6 7];\nb = [8 9 10];", "--load-sheet", load.Options{Sheet: "b"}, 8},
	} {
		asked, err := readProfile(test.text, load.Options{})
		if err == nil || !strings.Contains(err.Error(), test.flag) || len(asked.Questions) == 0 {
			t.Errorf("%.50q gave %v, %v; want a question for %s", test.text, asked.Hourly, err, test.flag)
		}

		got, err := readProfile(test.text, test.answer)
		if err != nil || got.Hourly[0] != test.firstHour {
			t.Errorf("%.50q, once answered, gave %v, %v", test.text, got.Hourly, err)
		}
	}
}

func TestTheUsersWordOnALoadBeatsTheFiles(t *testing.T) {
	periods := "period,load (MW)\n" + each(48, "\n", func(k int) string { return fmt.Sprint(k+1, ",", 100+k) })

	for _, test := range []struct {
		options   load.Options
		hours     int
		firstHour float64
	}{
		{load.Options{}, 48, 100},
		{load.Options{Minutes: "30"}, 24, 100.5},
		{load.Options{Minutes: "30", Unit: "MWh"}, 24, 201},
		{load.Options{Minutes: "15", Unit: "kwh"}, 12, 0.406},
	} {
		got, err := readProfile(periods, test.options)
		if err != nil || len(got.Hourly) != test.hours || got.Hourly[0] != test.firstHour {
			t.Errorf("%+v gave %v, %v", test.options, got.Hourly, err)
		}
	}
}

func TestABadProfileIsRefusedAtItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		"700\nseven\n800":                          "row 2",
		"hour,MW\n1,5\n2,5\n4,5\n5,5":              "row 4: this row is 2 h after",
		"hour,MW\n1,5\n2,\n3,5":                    "row 3, column B: the load is missing",
		"hour,MW\n1,5\n2,5,5\n3,5":                 "row 3, column C",
		"Period,Duration (h),Load\n1,4,50\n2,4,60": "more than an hour",
		"700 -5":                       "column B",
		"700 abc 900":                  "abc",
		"1,000\n1,100":                 "--decimal",
		strings.Repeat("5\n", 169):     "1 to 168 hours",
		"":                             "empty",
		"t,MW\n0:00,1\n0:30,1\n1:00,1": "lacks some of its 2 values",
		"time,MW\n2024-07-16 01:00,1\n2024-07-16 03:00,1\n2024-07-16 04:00,1\n2024-07-16 05:00,1": "" +
			"row 3: this row is 2 h after",
		"time,MW\n2024-07-16 00:00,1\n2024-07-16 01:00,1\n2024-07-16 01:00,1": "" +
			"row 4: this time is also that of row 3",
	} {
		got, err := readProfile(text, load.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gave %v, %v; want %q", text, got.Hourly, err, want)
		}
	}
}

// TestAnyLayoutOfALoadGivesItsHours writes three days of a load in a layout that is drawn at random.
func TestAnyLayoutOfALoadGivesItsHours(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		first := time.Date(2023, 1, rapid.IntRange(1, 365).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
		step := rapid.SampledFrom([]time.Duration{60, 30, 15}).Draw(t, "minutes") * time.Minute
		layout := rapid.SampledFrom([]string{time.DateTime, time.RFC3339, european, american}).Draw(t, "layout")
		ending := rapid.Bool().Draw(t, "ending")
		energy := rapid.Bool().Draw(t, "energy")
		zones := rapid.IntRange(1, 2).Draw(t, "zones")

		heading := "time;area;load (MW)"
		if energy {
			heading = "time;area;load (MWh)"
		}

		var rows []string

		for _, i := range intervals(first, 3, step) {
			stamp := i.begin
			value := i.mw / float64(zones)
			if ending {
				stamp = i.end
			}

			if energy {
				value *= step.Hours()
			}

			for zone := range zones {
				rows = append(rows, fmt.Sprintf("%s;Z%d;%.2f", stamp.Format(layout), zone, value))
			}
		}

		if rapid.Bool().Draw(t, "newest first") {
			slices.Reverse(rows)
		}

		day := first.AddDate(0, 0, rapid.IntRange(0, 2).Draw(t, "taken"))
		options := load.Options{Date: day.Format(time.DateOnly), Zones: []string{load.All}}

		got, err := readProfile(heading+"\n"+strings.Join(rows, "\n"), options)
		if err != nil || len(got.Hourly) != 24 {
			t.Fatalf("gave %v, %v", got.Hourly, err)
		}

		for hour, mw := range got.Hourly {
			if want := loadAt(day.Add(time.Duration(hour) * time.Hour)); math.Abs(mw-want) > 1e-6 {
				t.Fatalf("hour %d is %v, want %v", hour, mw, want)
			}
		}
	})
}

func FuzzProfile(f *testing.F) {
	f.Add("Year,Month,Day,Period,1,2\n2020,1,1,1,5,6\n2020,1,1,2,5,6\n2020,1,2,1,5,6", "2020-01-01")
	f.Add("time;load\n1.1.2020 0:00;5,5\n1.1.2020 0:30;6", "")
	f.Add("utc,Date,Hour,Minute,zone,MWh\n2024-03-10T05:00Z,3/10/2024,1,30,A,5\n2024-03-10T05:00Z,3/10/2024,1,60,B,5", "")
	f.Add("Hour,1,2,3\nLoad,5,6,7\nHour,4,5,6\nLoad,5,6,7", "1")

	hours := each(24, ",", func(k int) string { return fmt.Sprint("h", k+1) })
	f.Add("Date,"+hours+"\n2024-01-01"+strings.Repeat(",5", 24), "")

	f.Fuzz(func(t *testing.T, text, date string) {
		for _, o := range []load.Options{
			{Date: date}, {Date: date, Columns: []string{load.All}, Zones: []string{load.All}},
		} {
			got, err := readProfile(text, o)
			if err != nil {
				continue
			}

			if len(got.Hourly) == 0 || len(got.Hourly) > 168 || !(slices.Min(got.Hourly) >= 0) ||
				math.IsInf(slices.Max(got.Hourly), 0) {
				t.Errorf("accepted %v", got.Hourly)
			}
		}
	})
}
