package config

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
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
		next := read(wall, zone)
		// West of Greenwich, Go puts a time that the clocks skip before the change. It belongs after it.
		if early := wall.Sub(read(next, time.UTC)); early > 0 {
			next = next.Add(early)
		}
		if next.After(after) {
			return next
		}
	}
	return time.Time{}
}

var (
	everyDays = regexp.MustCompile(`@every (\d{1,4})d$`)
	// upToSunday is "7", "5-7", "1-7/2" or "fri-sun".
	upToSunday = regexp.MustCompile(`^(?:(\w+)-(?:0?7|sun)|0?7)(?:/(\d{1,2}))?$`)
	weekdays   = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}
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
	parts := strings.Split(spec[last:], ",")
	for i, part := range parts {
		parts[i] = withSundayAsZero(part)
	}
	return spec[:last] + strings.Join(parts, ",")
}

// withSundayAsZero spells out the days of a range that ends on Sunday. It leaves any other to the parser.
func withSundayAsZero(days string) string {
	const sunday = 7
	match := upToSunday.FindStringSubmatch(strings.ToLower(days))
	if match == nil || match[0] == "sun-sun" || match[0] == "0-sun" {
		return days
	}
	first, err := strconv.Atoi(cmp.Or(match[1], "7"))
	if err != nil {
		first = slices.Index(weekdays, match[1])
	}
	step, _ := strconv.Atoi(cmp.Or(match[2], "1")) // It has only digits.
	if first < 0 || first > sunday || step == 0 {
		return days
	}
	var list []string
	for day := first; day <= sunday; day += step {
		list = append(list, strconv.Itoa(day%sunday))
	}
	return strings.Join(list, ",")
}
