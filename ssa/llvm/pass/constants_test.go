package pass

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"
)

// mustFoldAsLLVM requires each constant that instcombine makes of an instruction to
// be the one that LLVM makes, and a share of the instructions to become constants.
// Each is given as its type, " = " and its text.
func mustFoldAsLLVM(t *testing.T, header string, instrs []string, minPercent int) {
	t.Helper()
	var module strings.Builder
	module.WriteString(header + "\n")
	for i, instr := range instrs {
		typ, text, _ := strings.Cut(instr, " = ")
		fmt.Fprintf(&module, "define %s @f%d() {\n%%r = %s\nret %[1]s %%r\n}\n", typ, i, text)
	}
	returned := regexp.MustCompile(`(?m)^  ret .*$`)
	results := func(module []byte, passes string) []string {
		return returned.FindAllString(string(mustRunTool(t, module, "opt-22", "-S", "-passes="+passes)), -1)
	}
	ours := results(transform(t, "instcombine", writeTemp(t, "constants.ll", []byte(module.String()))), "verify")
	theirs := results([]byte(module.String()), "instsimplify")
	folded := 0
	for i, instr := range instrs {
		if strings.HasSuffix(ours[i], "%r") {
			continue
		}
		folded++
		if ours[i] != theirs[i] && !strings.HasSuffix(theirs[i], "poison") {
			t.Errorf("%s: got%s, want%s", instr, ours[i], theirs[i])
		}
	}
	if 100*folded < minPercent*len(instrs) {
		t.Errorf("only %d of %d instructions were folded", folded, len(instrs))
	}
}

func TestIntrinsicsFoldAsInLLVM(t *testing.T) {
	var header strings.Builder
	var instrs []string
	for _, width := range []int{1, 16, 64} {
		typ := fmt.Sprint("i", width)
		least := int64(-1) << (width - 1)
		values := []int64{0, -1, least, ^least, 0x1230 & ^least}
		// In args, X and Y stand for each of the values.
		add := func(result, name, args string) {
			params := strings.NewReplacer("X", typ, "Y", typ, " false", "").Replace(args)
			fmt.Fprintf(&header, "declare %s @llvm.%s.%s(%s)\n", result, name, typ, params)
			for _, x := range values {
				for _, y := range values {
					filled := strings.NewReplacer("X", fmt.Sprint(typ, " ", x), "Y", fmt.Sprint(typ, " ", y)).Replace(args)
					instrs = append(instrs, fmt.Sprintf("%s = call %[1]s @llvm.%s.%s(%s)", result, name, typ, filled))
					if !strings.Contains(args, "Y") {
						break
					}
				}
			}
		}
		add(typ, "ctpop", "X")
		if width > 1 {
			add(typ, "bswap", "X")
		}
		for _, name := range []string{"ctlz", "cttz", "abs"} {
			add(typ, name, "X, i1 false")
		}
		for _, sign := range []string{"s", "u"} {
			add("i8", sign+"cmp.i8", "X, Y")
			for _, name := range []string{"min", "max", "add.sat", "sub.sat"} {
				add(typ, sign+name, "X, Y")
			}
			for _, name := range []string{"add", "sub", "mul"} {
				add("{"+typ+", i1}", sign+name+".with.overflow", "X, Y")
			}
		}
	}
	mustFoldAsLLVM(t, header.String(), instrs, 100)
}

func TestFloatsFoldAsInLLVM(t *testing.T) {
	var header strings.Builder
	var instrs []string
	add := func(format string, args ...any) { instrs = append(instrs, fmt.Sprintf(format, args...)) }
	for _, f := range []struct{ typ, suffix, integer, resize, other string }{
		{"float", "f32", "i32", "fpext", "double"},
		{"double", "f64", "i64", "fptrunc", "float"},
	} {
		var values []string
		for _, x := range []float64{0, math.Copysign(0, -1), 0.1, -2.5, 3e38, 1e300, 0x1p-126, 0x1p-140, math.Inf(-1), math.NaN()} {
			if f.typ == "float" {
				x = float64(float32(x))
			}
			values = append(values, fmt.Sprintf("0x%016X", math.Float64bits(x)))
		}
		for _, name := range []string{"fabs", "floor", "ceil", "trunc", "sqrt"} {
			fmt.Fprintf(&header, "declare %s @llvm.%s.%s(%[1]s)\n", f.typ, name, f.suffix)
			for _, x := range values {
				if name != "sqrt" || x != "0x7FF0000000000000" { // LLVM leaves that one
					add("%s = call %[1]s @llvm.%s.%s(%[1]s %[4]s)", f.typ, name, f.suffix, x)
				}
			}
		}
		for _, x := range values {
			add("%s = fneg %[1]s %s", f.typ, x)
			add("%s = %s %s %s to %[1]s", f.other, f.resize, f.typ, x)
			for _, cast := range []string{"bitcast", "fptosi", "fptoui"} {
				add("%s = %s %s %s to %[1]s", f.integer, cast, f.typ, x)
			}
			for _, y := range values {
				for _, op := range []string{"fadd", "fsub", "fmul", "fdiv"} {
					add("%s = %s %[1]s %[3]s, %s", f.typ, op, x, y)
				}
				for _, pred := range []string{"oeq", "une", "olt", "ule", "ugt", "oge", "ord", "uno"} {
					add("i1 = fcmp %s %s %s, %s", pred, f.typ, x, y)
				}
			}
		}
		// The last would be rounded wrongly to a float by way of a double.
		for _, n := range []int64{0, -1, 1<<24 + 1, 1<<60 + 1<<36 + 1} {
			add("%s = sitofp i64 %d to %[1]s", f.typ, n)
			add("%s = uitofp i64 %d to %[1]s", f.typ, n)
		}
	}
	mustFoldAsLLVM(t, header.String(), instrs, 60)
}

func TestLoadsOfConstantsFoldAsInLLVM(t *testing.T) {
	const table = `@table = constant {i8, i32, [3 x i8], i1, i64, float, [2 x i16], [2 x i32], ptr}
		{i8 1, i32 33752069, [3 x i8] c"abc", i1 true, i64 -81985529216486896, float 1.5, [2 x i16] [i16 258, i16 -2], [2 x i32] zeroinitializer, ptr @table}`
	var instrs []string
	for _, typ := range []string{"i1", "i8", "i16", "i24", "i32", "i64", "float", "ptr"} {
		for offset := -1; offset < 50; offset++ {
			instrs = append(instrs, fmt.Sprintf("%s = load %[1]s, ptr getelementptr (i8, ptr @table, i64 %d), align 1", typ, offset))
		}
	}
	for _, layout := range []string{"e-i64:64", "E-i64:64", "E-p:32:32"} {
		mustFoldAsLLVM(t, fmt.Sprintf("target datalayout = %q\n%s", layout, table), instrs, 25)
	}
}
