package pipeline

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/internal/run/settings"
)

func TestTheCommandLineAndTheLibraryHaveTheSameDefaults(t *testing.T) {
	if got, want := crawlerConfig(settings.Default()), crawler.DefaultConfig(""); !reflect.DeepEqual(got, want) {
		t.Errorf("defaults %+v, want %+v", got, want)
	}
}

func TestEveryCrawlSettingReachesTheCrawler(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		crawl := rapid.Make[settings.Crawl]().Draw(t, "settings")
		config := reflect.ValueOf(crawlerConfig(&settings.Settings{Crawl: crawl}))
		for field, want := range reflect.ValueOf(crawl).Fields() {
			if got := config.FieldByName(field.Name); !reflect.DeepEqual(got.Interface(), want.Interface()) {
				t.Errorf("%s is %v, want %v", field.Name, got, want)
			}
		}
	})
}
