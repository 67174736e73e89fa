package history

import (
	"encoding/json"
	"errors"
	"testing"
	"time"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

func TestAnEntryGivesItsRunsLength(t *testing.T) {
	started := time.Now()
	if entry := EntryOf(store.Run{Started: started, Updated: started.Add(time.Minute)}); entry.Seconds != 60 {
		t.Errorf("entry %+v", entry)
	}
}

func TestSettingsThatANewerReleaseSavedAreNotTakenForAnotherPrograms(t *testing.T) {
	values := settings.Default().Values()
	values["from-the-future"] = settings.Value{"true"}
	saved, err := json.Marshal(values)
	testenv.Check(t, err)
	if _, err := SettingsOf(store.Run{Settings: saved}); !errors.Is(err, settings.ErrUnknown) {
		t.Errorf("error %v", err)
	}
}
