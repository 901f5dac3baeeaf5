package attr

import "slices"

// exclusive has sets of attributes of which one place can have only one.
var exclusive = []struct {
	places Place
	names  []string
}{
	{onValue, []string{"zeroext", "signext", "noext"}},
	{OnParam, []string{"byval", "byref", "inalloca", "preallocated", "nest", "sret"}},
	{OnParam, []string{"byval", "byref", "inalloca", "preallocated", "nest", "inreg"}},
	{OnParam, []string{"readnone", "readonly", "writeonly"}},
	{OnParam, []string{"readnone", "readonly", "writable"}},
	{OnParam, []string{"inalloca", "readonly"}},
	{OnParam, []string{"sret", "returned"}},
	{OnFunc, []string{"noinline", "alwaysinline"}},
	{OnFunc, []string{"optnone", "optdebug", "optsize"}},
	{OnFunc, []string{"optnone", "optdebug", "minsize"}},
}

// Single has the attributes that only one parameter of a function can have.
var Single = []string{"sret", "returned", "nest", "swiftself", "swiftasync", "swifterror"}

// Clash returns two attributes that a place has and that exclude each other, or nil.
func Clash(place Place, has func(name string) bool) []string {
	for _, set := range exclusive {
		if set.places&place == 0 {
			continue
		}
		if first := slices.IndexFunc(set.names, has); first >= 0 {
			rest := set.names[first+1:]
			if second := slices.IndexFunc(rest, has); second >= 0 {
				return []string{set.names[first], rest[second]}
			}
		}
	}
	return nil
}
