package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Values are settings by flag name, as text.
type Values map[string]Value

// Value is one text or a list of them.
type Value []string

// MarshalJSON writes a single text without brackets.
func (v Value) MarshalJSON() ([]byte, error) {
	if len(v) == 1 {
		return json.Marshal(v[0])
	}
	return json.Marshal(append([]string{}, v...))
}

// UnmarshalJSON takes a string, a number, a boolean or a list of strings.
func (v *Value) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '[', '{':
		return json.Unmarshal(data, (*[]string)(v))
	case '"':
		*v = Value{""}
		return json.Unmarshal(data, &(*v)[0])
	}
	*v = Value{string(data)}
	return nil
}

func (s *Settings) flagSet() *pflag.FlagSet {
	f := pflag.NewFlagSet("settings", pflag.ContinueOnError)
	s.Flags(f)
	return f
}

var secrets = []string{"header", "cookie", "basic-auth"}

// withheld stands in for a secret that was set.
const withheld = "(not saved)"

func (s *Settings) has(secret string) bool {
	typed, _ := weburl.ParseTyped(s.Crawl.URL) // a bad URL has no login
	return strings.Join(valueOf(s.flagSet().Lookup(secret)), "") != "" || secret == "basic-auth" && typed.Login != ""
}

// Values returns every setting. Of a secret it tells only that there was one.
func (s *Settings) Values() Values {
	values := Values{}
	s.flagSet().VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(secrets, flag.Name) {
			values[flag.Name] = valueOf(flag)
		} else if s.has(flag.Name) {
			values[flag.Name] = Value{withheld}
		}
	})
	return values
}

// AreSaved reports whether the values come from [Settings.Values], of any release.
func (v Values) AreSaved() bool { return v["strip-params"] != nil && v["max-body-size"] != nil }

// Changed returns the settings that were given among a command's flags.
func Changed(flags *pflag.FlagSet) Values { return ChangedAmong(flags, Default().flagSet()) }

// ChangedAmong returns the flags that were given and that another set knows too.
func ChangedAmong(flags, known *pflag.FlagSet) Values {
	values := Values{}
	flags.Visit(func(flag *pflag.Flag) {
		if known.Lookup(flag.Name) != nil {
			values[flag.Name] = valueOf(flag)
		}
	})
	return values
}

func valueOf(flag *pflag.Flag) Value {
	if list, ok := flag.Value.(pflag.SliceValue); ok {
		return list.GetSlice()
	}
	return Value{flag.Value.String()}
}

// IsSwitch reports whether a setting is true or false.
func IsSwitch(name string) bool {
	flag := Default().flagSet().Lookup(name)
	return flag != nil && flag.Value.Type() == "bool"
}

// ErrUnknown is returned for a name that is no setting.
var ErrUnknown = errors.New("unknown setting")

// Apply sets the values given, and leaves the others.
func (s *Settings) Apply(values Values) error {
	flags := s.flagSet()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		flag, value := flags.Lookup(name), values[name]
		if flag == nil {
			return fmt.Errorf("%w %q", ErrUnknown, name)
		}
		if slices.Contains(secrets, name) && slices.Equal(value, Value{withheld}) {
			s.withheld = append(s.withheld, name)
		} else if err := Set(flag, value); err != nil {
			return err
		}
	}
	return nil
}

// SetKnown sets the values that are among the flags, and returns the others.
func SetKnown(flags *pflag.FlagSet, values Values) (others Values, err error) {
	others = Values{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if flag := flags.Lookup(name); flag == nil {
			others[name] = values[name]
		} else if err := Set(flag, values[name]); err != nil {
			return nil, err
		}
	}
	return others, nil
}

// Set gives a flag a value, in place of the one that it has.
func Set(flag *pflag.Flag, value Value) error {
	if list, ok := flag.Value.(pflag.SliceValue); ok {
		return list.Replace(slices.Clone(value))
	} else if len(value) != 1 {
		return fmt.Errorf("%s takes one value, not %d", flag.Name, len(value))
	} else if err := flag.Value.Set(value[0]); err != nil {
		return Invalid(flag, value[0], err)
	}
	return nil
}

// Invalid words the refusal of a flag's value.
func Invalid(flag *pflag.Flag, value string, err error) error {
	return fmt.Errorf("%s %q is not valid: %w", flag.Name, value, err)
}

// ValuesOf returns the values of all the flags in a set.
func ValuesOf(flags *pflag.FlagSet) Values {
	values := Values{}
	flags.VisitAll(func(flag *pflag.Flag) { values[flag.Name] = valueOf(flag) })
	return values
}
