package config

import (
	"strings"
	"testing"
	"time"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func times(t *testing.T, site Site, from, layout string, count int) string {
	t.Helper()
	zone, err := time.LoadLocation(site.Timezone)
	testenv.Check(t, err)
	at, err := time.ParseInLocation(time.DateOnly, from, zone)
	var list []string
	for len(list) < count && err == nil {
		at, err = site.Next(at)
		list = append(list, at.In(zone).Format(layout))
	}
	testenv.Check(t, err)
	return strings.Join(list, " ")
}

func TestSevenIsSundayInAnyRange(t *testing.T) {
	for days, want := range map[string]string{
		"1-7/2": "Mon Wed Fri Sun Mon", "7-7": "Sun Sun Sun Sun Sun", "2-7/2": "Tue Thu Sat Tue Thu", "0-7/7": "Sun Sun Sun Sun Sun",
		"6-7,2": "Tue Sat Sun Tue Sat", "FRI-SUN": "Fri Sat Sun Fri Sat", "sat-7": "Sat Sun Sat Sun Sat", "0-7": "Mon Tue Wed Thu Fri",
	} {
		if got := times(t, Site{Schedule: "0 3 * * " + days, Timezone: "UTC"}, "2027-01-04", "Mon", 5); got != want {
			t.Errorf("%s runs on %s", days, got)
		}
	}
	for _, days := range []string{"8", "8-7", "1-7/0", "x-7"} {
		if _, err := (Site{Schedule: "0 3 * * " + days}).Next(time.Now()); err == nil {
			t.Errorf("%s was accepted", days)
		}
	}
}

func TestATimeThatTheClocksSkipComesAfterTheChange(t *testing.T) {
	for _, c := range []struct{ zone, schedule, from, want string }{
		{"America/New_York", "30 2 * * *", "2027-03-13", "13/02:30 14/03:30 15/02:30"},
		{"Europe/Berlin", "30 2 * * *", "2027-03-27", "27/02:30 28/03:30 29/02:30"},
		{"America/Havana", "30 0 * * *", "2027-03-13", "13/00:30 14/01:30 15/00:30"},
		{"Australia/Lord_Howe", "15 2 * * *", "2027-10-02", "02/02:15 03/02:45 04/02:15"},
		{"America/New_York", "30 1 * * *", "2027-11-06", "06/01:30 07/01:30 08/01:30"},
	} {
		if got := times(t, Site{Schedule: c.schedule, Timezone: c.zone}, c.from, "02/15:04", 3); got != c.want {
			t.Errorf("%+v: %s", c, got)
		}
	}
}
