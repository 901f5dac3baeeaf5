package link

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

const (
	flagsList = "llvm.module.flags"
	unitsList = "llvm.dbg.cu"
	picLevel  = "PIC Level"
)

// A behaviour says how two module flags of one name merge. The numbers are LLVM's.
type behaviour int

const (
	mustAgree behaviour = iota + 1
	shouldAgree
	require
	override
	appendAll
	appendUnique
	maximum
	minimum
)

func (b behaviour) String() string {
	return [...]string{"Error", "Warning", "Require", "Override", "Append", "AppendUnique", "Max", "Min"}[b-1]
}

// currentBehaviour has the flags that older versions of LLVM write with another behaviour.
var currentBehaviour = map[string]behaviour{
	picLevel:                        minimum,
	"PIE Level":                     maximum,
	"branch-target-enforcement":     minimum,
	"sign-return-address":           minimum,
	"sign-return-address-all":       minimum,
	"sign-return-address-with-bkey": minimum,
}

// A flag is an entry of llvm.module.flags.
type flag struct {
	behaviour behaviour
	name      string
	value     any
	from      *llvm.Module
}

// readFlag decodes a flag of m, or a copy of one.
func readFlag(m *llvm.Module, node llvm.MDNode) (flag, error) {
	items := itemsOf(node)
	if len(items) != 3 || node.Kind() != "" {
		return flag{}, fmt.Errorf("%s: a module flag needs a behaviour, a name and a value", m.Name())
	}
	name, isNamed := items[1].(string)
	number, _ := integer(items[0])
	if !isNamed || number < uint64(mustAgree) || number > uint64(minimum) {
		return flag{}, fmt.Errorf("%s: a module flag must begin with a behaviour from 1 to 8 and a string", m.Name())
	}
	f := flag{behaviour(number), name, items[2], m}
	list, isNode := f.value.(llvm.MDNode)
	isTuple := isNode && list.Kind() == ""
	_, isInteger := integer(f.value)
	isMalformed := func(value any) bool {
		switch value.(type) {
		case nil, string, llvm.MDNode, *llvm.Value:
			return false
		}
		return true
	}
	switch {
	case isMalformed(f.value), isTuple && slices.ContainsFunc(itemsOf(list), isMalformed):
		return f, f.errorf("has a malformed value")
	case (f.behaviour == maximum || f.behaviour == minimum) && !isInteger:
		return f, f.errorf("needs an integer")
	case (f.behaviour == appendAll || f.behaviour == appendUnique) && !isTuple:
		return f, f.errorf("needs a tuple")
	case f.behaviour == require && (!isTuple || len(list.Fields()) != 2):
		return f, f.errorf("needs a pair of a name and a value")
	}
	return f, nil
}

func (f flag) upgraded() flag {
	current, hasChanged := currentBehaviour[f.name]
	if hasChanged && (f.behaviour == mustAgree || f.behaviour == maximum) {
		f.behaviour = current
	}
	return f
}

func (f flag) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: the module flag %q %s", f.from.Name(), f.name, fmt.Sprintf(format, args...))
}

// mergeFlags gives the output one flag of each name, and all requirements.
func (l *linker) mergeFlags() error {
	var names []string
	var requirements []flag
	byName := map[string][]flag{}
	for _, m := range l.modules {
		nodes, err := importNodes(l.importers[m], m.NamedMetadata(flagsList))
		if err != nil {
			return err
		}
		for _, node := range nodes {
			f, err := readFlag(m, node)
			switch earlier := byName[f.name]; {
			case err != nil:
				return err
			case f.behaviour == require:
				requirements = append(requirements, f)
				continue
			case earlier == nil:
				names = append(names, f.name)
			case earlier[len(earlier)-1].from == m:
				return f.errorf("is given twice")
			}
			byName[f.name] = append(byName[f.name], f)
		}
	}
	merged := map[any]flag{}
	for _, name := range names {
		f, err := l.mergeFlag(byName[name])
		if err != nil {
			return err
		}
		merged[name] = f
		l.out.AddNamedMetadata(flagsList, l.out.Tuple(int(f.behaviour), f.name, f.value))
	}
	return l.addRequirements(requirements, merged)
}

func (l *linker) addRequirements(requirements []flag, merged map[any]flag) error {
	added := map[llvm.MDNode]bool{}
	for _, r := range requirements {
		pair := itemsOf(r.value)
		f, exists := merged[pair[0]]
		switch {
		case !exists:
			return r.errorf("requires the flag %s, which no module has", show(pair[0]))
		case !l.same(f.value, pair[1]):
			return r.errorf("requires %q to be %s, but %s makes it %s",
				f.name, show(pair[1]), f.from.Name(), show(f.value))
		}
		if node := l.out.Tuple(int(require), r.name, r.value); !added[node] {
			added[node] = true
			l.out.AddNamedMetadata(flagsList, node)
		}
	}
	return nil
}

// mergeFlag merges the flags of one name.
func (l *linker) mergeFlag(flags []flag) (flag, error) {
	overrides := slices.DeleteFunc(slices.Clone(flags), func(f flag) bool { return f.behaviour != override })
	if len(overrides) > 0 {
		flags = overrides
	}
	merged := flags[0]
	for _, f := range flags[1:] {
		var err error
		if merged, err = l.mergePair(merged, f); err != nil {
			return merged, err
		}
	}
	switch merged.behaviour {
	case appendAll, appendUnique:
		if len(flags) > 1 {
			merged.value = l.out.Tuple(l.joinedItems(flags)...)
		}
	case minimum:
		if len(flags) < l.voters(merged.name) { // an absent flag counts as 0
			merged.value = merged.value.(*llvm.Value).Type().Zero()
		}
	}
	return merged, nil
}

// voters counts the modules that have a say in a flag. A front end that
// writes no flags does not mean that its runtime library has a fixed address.
func (l *linker) voters(name string) (n int) {
	for _, m := range l.modules {
		if name != picLevel || len(m.NamedMetadata(flagsList)) > 0 {
			n++
		}
	}
	return n
}

func (l *linker) mergePair(held, f flag) (flag, error) {
	differs := func() error {
		return f.errorf("is %s, but %s in %s", show(f.value), show(held.value), held.from.Name())
	}
	// Only a mixture is brought up to date, since LLVM 14 cannot read Min.
	if held.behaviour != f.behaviour {
		held, f = held.upgraded(), f.upgraded()
	}
	warns := held.behaviour == shouldAgree || f.behaviour == shouldAgree
	rule := max(held.behaviour, f.behaviour) // Warning gives way to Max and Min, which have higher numbers
	isExtreme := rule == maximum || rule == minimum
	if held.behaviour != f.behaviour && !(warns && isExtreme) {
		return held, f.errorf("has the behaviour %s, but %s in %s", f.behaviour, held.behaviour, held.from.Name())
	}
	if warns && !l.same(held.value, f.value) && l.Warn != nil {
		l.Warn(fmt.Errorf("%s: warning: the module flag %q is %s, but %s in %s",
			f.from.Name(), f.name, show(f.value), show(held.value), held.from.Name()))
	}
	a, aIsInteger := integer(held.value)
	b, bIsInteger := integer(f.value)
	switch {
	case (rule == mustAgree || rule == override) && !l.same(held.value, f.value),
		isExtreme && !(aIsInteger && bIsInteger):
		return held, differs()
	case rule == maximum && b > a, rule == minimum && b < a:
		held = f
	}
	held.behaviour = rule
	return held, nil
}

// same compares two values of metadata by way of tuples, of which equal ones are one.
func (l *linker) same(a, b any) bool { return l.out.Tuple(a) == l.out.Tuple(b) }

func (l *linker) joinedItems(flags []flag) (items []any) {
	seen := map[llvm.MDNode]bool{}
	for _, f := range flags {
		for _, item := range itemsOf(f.value) {
			key := l.out.Tuple(item)
			if f.behaviour == appendAll || !seen[key] {
				items = append(items, item)
			}
			seen[key] = true
		}
	}
	return items
}

// itemsOf returns the items of a node, and nothing for any other value.
func itemsOf(value any) (items []any) {
	if node, isNode := value.(llvm.MDNode); isNode && !node.IsNil() {
		for _, field := range node.Fields() {
			items = append(items, field.Value)
		}
	}
	return items
}

func integer(value any) (n uint64, ok bool) {
	if c, isConstant := value.(*llvm.Value); isConstant {
		return c.Uint64()
	}
	return 0, false
}

// show spells a value for a message. The number of a node would mean nothing to the reader.
func show(value any) string {
	switch value := value.(type) {
	case string:
		return fmt.Sprintf("%q", value)
	case *llvm.Value:
		return value.Type().String() + " " + value.String()
	case llvm.MDNode:
		return fmt.Sprintf("a node of %d items", len(value.Fields()))
	}
	return "null"
}
