package pass

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

// A field is a scalar or a vector at an offset in what is loaded or stored.
type field struct {
	typ          string
	offset, size int
}

var accessTypes = []struct {
	aggregate string // empty for a lone field
	size      int
	fields    []field
}{
	{"", 1, []field{{"i8", 0, 1}}},
	{"", 2, []field{{"i16", 0, 2}}},
	{"", 3, []field{{"i24", 0, 3}}},
	{"", 4, []field{{"i32", 0, 4}}},
	{"", 8, []field{{"i64", 0, 8}}},
	{"", 4, []field{{"float", 0, 4}}},
	{"", 8, []field{{"double", 0, 8}}},
	{"", 8, []field{{"ptr", 0, 8}}},
	{"", 4, []field{{"<4 x i8>", 0, 4}}},
	{"", 4, []field{{"<2 x i16>", 0, 4}}},
	{"", 8, []field{{"<2 x float>", 0, 8}}},
	{"{i8, i32}", 8, []field{{"i8", 0, 1}, {"i32", 4, 4}}},
	{"[2 x i16]", 4, []field{{"i16", 0, 2}, {"i16", 2, 2}}},
}

const (
	allocaSize  = 16
	unknownByte = -1 // padding
)

// An allocaProgram writes random accesses, and carries them out on bytes as it goes.
type allocaProgram struct {
	*rand.Rand
	bytes.Buffer
	bigEndian bool
	allocas   [3][allocaSize]int
	values    int
	want      []uint64 // what is passed to @see
}

func (p *allocaProgram) emit(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

func (p *allocaProgram) value(format string, args ...any) string {
	p.values++
	name := "%v" + strconv.Itoa(p.values)
	p.emit("%s = %s", name, fmt.Sprintf(format, args...))
	return name
}

// place picks some bytes of an alloca. Most are aligned, so that accesses often coincide.
func (p *allocaProgram) place(size int) (address string, memory []int) {
	alloca, offset := p.IntN(len(p.allocas)), p.IntN(allocaSize-size+1)
	if p.IntN(4) > 0 {
		offset &^= 3
	}
	return p.value("getelementptr i8, ptr %%s%d, i64 %d", alloca, offset), p.allocas[alloca][offset : offset+size]
}

// shift returns where byte i of a field is in its value.
func (p *allocaProgram) shift(f field, i int) int {
	if p.bigEndian {
		return 8 * (f.size - 1 - i)
	}
	return 8 * i
}

func (f field) casts() (fromInteger, toInteger string) {
	if f.typ == "ptr" {
		return "inttoptr", "ptrtoint"
	}
	return "bitcast", "bitcast"
}

func (p *allocaProgram) store() {
	t := accessTypes[p.IntN(len(accessTypes))]
	address, memory := p.place(t.size)
	for i := range memory {
		memory[i] = unknownByte
	}
	typ, whole := t.aggregate, "poison"
	for n, f := range t.fields {
		bits := p.Uint64() >> (64 - 8*f.size)
		for i := range f.size {
			memory[f.offset+i] = int(byte(bits >> p.shift(f, i)))
		}
		cast, _ := f.casts()
		x := p.value("%s i%d %d to %s", cast, 8*f.size, bits, f.typ)
		if t.aggregate == "" {
			typ, whole = f.typ, x
		} else {
			whole = p.value("insertvalue %s %s, %s %s, %d", typ, whole, f.typ, x, n)
		}
	}
	p.emit("store %s %s, ptr %s, align 1", typ, whole, address)
}

func (p *allocaProgram) load() {
	t := accessTypes[p.IntN(len(accessTypes))]
	address, memory := p.place(t.size)
	n := p.IntN(len(t.fields))
	f := t.fields[n]
	var bits uint64
	for i, b := range memory[f.offset:][:f.size] {
		if b == unknownByte {
			return
		}
		bits |= uint64(b) << p.shift(f, i)
	}
	var x string
	if t.aggregate == "" {
		x = p.value("load %s, ptr %s, align 1", f.typ, address)
	} else {
		x = p.value("extractvalue %s %s, %d", t.aggregate, p.value("load %s, ptr %s, align 1", t.aggregate, address), n)
	}
	_, cast := f.casts()
	x = p.value("%s %s %s to i%d", cast, f.typ, x, 8*f.size)
	p.emit("call void @see(i65 %s)", p.value("zext i%d %s to i65", 8*f.size, x))
	p.want = append(p.want, bits)
}

func (p *allocaProgram) fill(address string, memory []int) {
	b := p.IntN(256)
	for i := range memory {
		memory[i] = b
	}
	x := strconv.Itoa(b)
	if p.IntN(2) == 0 {
		x = p.value("add i8 %d, 0", b) // no constant to sroa
	}
	p.emit("call void @llvm.memset.p0.i64(ptr %s, i8 %s, i64 %d, i1 false)", address, x, len(memory))
}

func (p *allocaProgram) move(size int) {
	to, target := p.place(size)
	from, source := p.place(size)
	copy(target, source)
	p.emit("call void @llvm.memmove.p0.p0.i64(ptr %s, ptr %s, i64 %d, i1 false)", to, from, size)
}

func (p *allocaProgram) function(n int) {
	p.emit("define void @f%d() {", n)
	for i := range p.allocas {
		p.emit("%%s%d = alloca [%d x i8]", i, allocaSize)
		p.fill("%s"+strconv.Itoa(i), p.allocas[i][:])
	}
	for range 12 {
		switch choice := p.IntN(12); {
		case choice == 0:
			p.fill(p.place(p.IntN(allocaSize + 1)))
		case choice <= 2:
			p.move(p.IntN(allocaSize + 1))
		case choice <= 6:
			p.store()
		default:
			p.load()
		}
	}
	p.emit("ret void\n}")
}

// LLVM folds what sroa leaves to constants, which works for a layout that this machine cannot run.
func TestSROAAgreesWithBytes(t *testing.T) {
	seen := regexp.MustCompile(`call void @see\(i65 (.*)\)`)
	for seed, layout := range []string{"e", "E"} {
		p := &allocaProgram{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), bigEndian: layout == "E"}
		p.emit("target datalayout = %q", layout)
		p.emit("declare void @see(i65)\ndeclare void @llvm.memset.p0.i64(ptr, i8, i64, i1)\ndeclare void @llvm.memmove.p0.p0.i64(ptr, ptr, i64, i1)")
		functions := testenv.Sample(100, 2000)
		for n := range functions {
			p.function(n)
		}
		path := writeTemp(t, "allocas.ll", p.Bytes())
		for _, list := range []string{"sroa", "sroa,instcombine"} {
			out := transform(t, list, path)
			if left := bytes.Count(out, []byte("alloca")); left > 2*functions {
				t.Errorf("%s, layout %s: %d allocas are left in %d functions", list, layout, left, functions)
			}
			got := seen.FindAllSubmatch(mustRunTool(t, out, "opt-22", "-S", "-passes=sroa,instcombine<no-verify-fixpoint>,gvn"), -1)
			if len(got) != len(p.want) {
				t.Fatalf("%s, layout %s: %d values are seen, want %d", list, layout, len(got), len(p.want))
			}
			unfolded := 0
			for i, match := range got {
				if match[1][0] == '%' {
					unfolded++
				} else if string(match[1]) != strconv.FormatUint(p.want[i], 10) {
					t.Fatalf("%s, layout %s: value %d is %s, want %d", list, layout, i, match[1], p.want[i])
				}
			}
			if unfolded > len(got)/4 {
				t.Errorf("%s, layout %s: %d of %d values could not be checked", list, layout, unfolded, len(got))
			}
		}
	}
}

func TestDebuggerSeesFieldsOfASplitStruct(t *testing.T) {
	const source = `
		struct point { char tag; int x; long y; };
		volatile long sink;
		__attribute__((noinline)) void stop(void) { sink++; }
		int main(int argc, char **argv) {
			struct point p;
			p.tag = 7, p.x = argc + 40, p.y = argc * 1000L;
			stop();
			sink = p.tag + p.x + p.y;
		}`
	script := writeTemp(t, "script", []byte("break stop\nrun\nup\nprint/d p.tag\nprint p.x\nprint p.y\n"))
	printed := regexp.MustCompile(`(?m)^\$\d = .*$`)
	for _, clang := range []string{"clang-22", "clang-14"}[:testenv.Sample(1, 2)] {
		module := mustRunTool(t, []byte(source), clang, "-gdwarf-4", "-S", "-emit-llvm", "-O0", "-Xclang", "-disable-O0-optnone", "-x", "c", "-", "-o", "-")
		after := transform(t, "sroa", writeTemp(t, "debuggee.ll", module))
		if bytes.Contains(after, []byte("alloca")) {
			t.Fatalf("%s: the struct was not split:\n%s", clang, after)
		}
		got := printed.FindAllString(string(mustRunTool(t, nil, "gdb", "-batch", "-nx", "-x", script, compile(t, after))), -1)
		if want := []string{"$1 = 7", "$2 = 41", "$3 = 1000"}; !slices.Equal(got, want) {
			t.Errorf("%s: gdb printed %q, want %q", clang, got, want)
		}
	}
}
