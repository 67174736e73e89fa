package config

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// fault is an error that already names its line.
type fault struct{ error }

func faultAt(node *yaml.Node, format string, args ...any) error {
	return fault{fmt.Errorf("line %d: %w", node.Line, fmt.Errorf(format, args...))}
}

func resolved(node *yaml.Node) *yaml.Node {
	for node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	return node
}

// eachKey visits a mapping, merged ones first, and gives an error the line of its key.
func eachKey(mapping *yaml.Node, visit func(key string, value *yaml.Node) error) error {
	if mapping = resolved(mapping); mapping.Kind != yaml.MappingNode {
		return faultAt(mapping, "keys and values should stand here, as \"key: value\"")
	}
	seen := map[string]bool{}
	for _, merging := range []bool{true, false} {
		for i := 0; i < len(mapping.Content); i += 2 {
			key, value := mapping.Content[i], resolved(mapping.Content[i+1])
			var err error
			switch {
			case (key.Value == "<<") != merging:
				continue
			case seen[key.Value]:
				err = fmt.Errorf("the key %q is a duplicate", key.Value)
			case merging && value.Line < mapping.Line: // or a mapping could merge itself
				err = eachKey(value, visit)
			default:
				err = visit(key.Value, value)
			}
			if _, placed := errors.AsType[fault](err); placed {
				return err
			} else if err != nil {
				return faultAt(key, "%w", err)
			}
			seen[key.Value] = true
		}
	}
	return nil
}

func text(node *yaml.Node, into *string) error {
	if node.Kind == yaml.MappingNode {
		return errors.New(`one value should stand here: put quotes around a text that holds ": "`)
	} else if node.Kind != yaml.ScalarNode || node.Tag == "!!null" {
		return errors.New("one value should stand here")
	}
	if strings.ContainsRune(node.Value, 0) {
		return errors.New("the value holds a NUL, which no database can keep")
	}
	*into = strings.TrimSpace(node.Value)
	return nil
}

func texts(node *yaml.Node) ([]string, error) {
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	values := make([]string, len(items))
	for i, item := range items {
		if err := text(resolved(item), &values[i]); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func count(node *yaml.Node, into *int) (err error) {
	if *into, err = strconv.Atoi(node.Value); err != nil || *into < 0 {
		return fmt.Errorf("%q is not valid: use a whole number, 0 or more", node.Value)
	}
	return nil
}

func truth(node *yaml.Node, into *bool) error {
	if node.Decode(into) != nil {
		return fmt.Errorf("%q is not valid: use true or false", node.Value)
	}
	return nil
}

func expanded(node *yaml.Node, into *string) (err error) {
	if err = text(node, into); err == nil {
		*into, err = Expand(*into)
	}
	return err
}

var variable = regexp.MustCompile(`\$\{(\w+)\}`)

// Expand replaces each ${NAME} by its environment variable, which must be set.
func Expand(text string) (_ string, err error) {
	return variable.ReplaceAllStringFunc(text, func(reference string) string {
		name := reference[2 : len(reference)-1]
		value := os.Getenv(name)
		if value == "" {
			err = fmt.Errorf("the environment variable %s is not set", name)
		}
		return value
	}), err
}
