package target

import (
	"slices"
	"strconv"
	"strings"
)

// A triple is what a layout depends on.
type triple struct {
	arch   string // as it was spelt
	system string // one of systems, or ""
	major  int    // of the system's version, or 0
	env    string // one of environments, or ""
	format string // of object files, if the triple states it
}

var (
	appleSystems = []string{"darwin", "macos", "ios", "tvos", "watchos", "xros", "visionos", "driverkit", "bridgeos"}

	// These are prefixes, since a version may follow. The first that fits counts.
	systems = append([]string{
		"linux", "windows", "win32", "uefi", "freebsd", "netbsd", "openbsd", "aix", "zos",
		"emscripten", "elfiamcu", "lv2",
	}, appleSystems...)
	environments = []string{
		"gnux32", "muslx32", "gnuabin32", "muslabin32", "gnu_ilp32", "gnueabi", "musleabi", "eabi",
		"gnu", "musl", "android", "msvc", "cygnus", "itanium", "ohos",
	}
	formats = []string{"xcoff", "coff", "elf", "macho"}
)

// parseStrictly reads arch-vendor-system-environment, as llc and opt do.
func parseStrictly(text string) triple {
	parts := append(strings.SplitN(text, "-", 4), "", "", "")
	t := triple{arch: parts[0], system: prefixOf(parts[2], systems), env: prefixOf(parts[3], environments)}
	t.major, t.format = majorVersion(parts[2], t.system), formatOf(parts[3])
	return t
}

// parseLoosely takes each part after the first for what it looks like, as clang does.
func parseLoosely(text string) triple {
	parts := strings.Split(text, "-")
	t := triple{arch: parts[0]}
	for _, part := range parts[1:] {
		system, env := prefixOf(part, systems), prefixOf(part, environments)
		switch {
		case strings.HasPrefix(part, "mingw"):
			t.system, t.env = "windows", "gnu"
		case strings.HasPrefix(part, "cygwin"), strings.HasPrefix(part, "msys"):
			t.system, t.env = "windows", "cygnus"
		case system != "" && t.system == "":
			t.system, t.major = system, majorVersion(part, system)
		case env != "" && t.env == "":
			t.env = env
		default:
			t.format = formatOf(part)
		}
	}
	return t
}

func prefixOf(part string, names []string) string {
	for _, name := range names {
		if strings.HasPrefix(part, name) {
			return name
		}
	}
	return ""
}

func majorVersion(part, system string) int {
	digits, _, _ := strings.Cut(part[len(system):], ".")
	major, _ := strconv.Atoi(digits)
	return major
}

func formatOf(part string) string {
	for _, format := range formats {
		if strings.HasSuffix(part, format) {
			return format
		}
	}
	return ""
}

func (t triple) isApple() bool   { return slices.Contains(appleSystems, t.system) }
func (t triple) isWindows() bool { return t.system == "windows" || t.system == "win32" }

// objectFormat returns "elf", "macho" or "coff", for an architecture that has all three.
func (t triple) objectFormat() string {
	switch {
	case t.format != "":
		return t.format
	case t.isApple():
		return "macho"
	case t.isWindows() || t.system == "uefi":
		return "coff"
	}
	return "elf"
}
