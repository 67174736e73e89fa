package config

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // a container may have no zones of its own

	"github.com/robfig/cron/v3"
)

// Spec is the schedule with its time zone.
func (s Site) Spec() string {
	if s.Timezone == "" || strings.Contains(s.Schedule, "TZ=") {
		return s.Schedule
	}
	return "CRON_TZ=" + s.Timezone + " " + s.Schedule
}

// Next returns the first scheduled time after a moment.
func (s Site) Next(after time.Time) (time.Time, error) {
	const advice = `write five fields such as "0 3 * * *", or "@every 6h"`
	if strings.Contains(s.Schedule, "TZ=") && !strings.Contains(s.Schedule, " ") { // the parser would panic
		return time.Time{}, fmt.Errorf("schedule %q is not valid: %s", s.Schedule, advice)
	}
	spec := inParsersTerms(s.Spec())
	schedule, err := cron.ParseStandard(spec)
	if err != nil {
		return time.Time{}, fmt.Errorf("schedule %q is not valid (%w): %s", s.Schedule, err, advice)
	}
	if _, every, found := strings.Cut(spec, "@every "); found {
		if interval, _ := time.ParseDuration(every); interval < time.Second { // the parser has accepted it
			return time.Time{}, fmt.Errorf("schedule %q is too frequent: use 1s or more", s.Schedule)
		}
	}
	const everyHour = 1<<24 - 1
	next := schedule.Next(after)
	if fields, ok := schedule.(*cron.SpecSchedule); ok && fields.Hour&everyHour != everyHour {
		next = nextOnTheWallClock(*fields, after)
	}
	if next.IsZero() {
		return next, fmt.Errorf("schedule %q never comes: check its day and month", s.Schedule)
	}
	return next, nil
}

// nextOnTheWallClock gives a time of day once a day, also when the clocks skip
// or repeat it. The parser's own search would skip or repeat it too.
func nextOnTheWallClock(fields cron.SpecSchedule, after time.Time) time.Time {
	read := func(t time.Time, in *time.Location) time.Time {
		return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, in)
	}
	zone := fields.Location
	fields.Location = time.UTC
	for wall := fields.Next(read(after.In(zone), time.UTC)); !wall.IsZero(); wall = fields.Next(wall) {
		if next := read(wall, zone); next.After(after) {
			return next
		}
	}
	return time.Time{}
}

var (
	everyDays = regexp.MustCompile(`@every (\d{1,4})d$`)
	upToSeven = regexp.MustCompile(`\b(\d)-7\b`)
	seven     = regexp.MustCompile(`(^|,)7\b`)
)

// inParsersTerms rewrites two usual spellings that the parser lacks: days, and 7 for Sunday.
func inParsersTerms(spec string) string {
	if match := everyDays.FindStringSubmatch(spec); match != nil {
		days, _ := strconv.Atoi(match[1]) // they are digits
		return strings.Replace(spec, match[0], fmt.Sprintf("@every %dh", 24*days), 1)
	} else if strings.Contains(spec, "@") {
		return spec
	}
	last := strings.LastIndexAny(spec, " \t") + 1
	return spec[:last] + seven.ReplaceAllString(upToSeven.ReplaceAllString(spec[last:], "$1-6,0"), "${1}0")
}
