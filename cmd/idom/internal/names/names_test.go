package names

import (
	"regexp"
	"testing"
)

func TestSpellings(t *testing.T) {
	for symbol, want := range map[string][2]string{
		"_ZN2ns3BoxIiE3getEb":                           {"ns::Box<int>::get(bool)", "ns::Box::get"},
		"_ZN4core3fmt5write17h0123456789abcdefE":        {"core::fmt::write", "core::fmt::write"},
		"_RNvNtCsgEmfK2I1SDS_4core9panicking9panic_fmt": {"core::panicking::panic_fmt", "core::panicking::panic_fmt"},
		"_Zebra": {"_Zebra", "_Zebra"},
		"main":   {"main", "main"},
	} {
		if got := [2]string{Readable(symbol), Short(symbol)}; got != want {
			t.Errorf("%s: got %q, want %q", symbol, got, want)
		}
		for _, spelling := range []string{symbol, want[0]} {
			if !Match(regexp.MustCompile("^"+regexp.QuoteMeta(spelling)+"$"), symbol) {
				t.Errorf("%s does not match %s", spelling, symbol)
			}
		}
	}
}

func TestBrief(t *testing.T) {
	if got := Brief(`call @_Z1fi(ptr @"_Z1gv", ptr @_Zebra, ptr %_Z1hv)`); got != `call @"f"(ptr @"g", ptr @_Zebra, ptr %_Z1hv)` {
		t.Error(got)
	}
}
