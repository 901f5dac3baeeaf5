package llvm_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// randomTuples returns a module whose list !all has tuples that name earlier
// ones, by number or in place, and for each a text that only equal ones have.
func randomTuples(r *rand.Rand, n int) (src string, identities []string) {
	numbers, bodies := r.Perm(n), make([]string, n)
	var refs []string
	for i := range n {
		var items []string
		identity := "{"
		for range r.IntN(3) {
			switch k := r.IntN(i + 1); {
			case k == i || r.IntN(3) == 0:
				k = r.IntN(4)
				items = append(items, []string{"i8 -1", "i8 255", `!"a"`, `!"\61"`}[k])
				identity += fmt.Sprint(k/2, ",")
			case r.IntN(4) == 0 && !strings.HasPrefix(bodies[k], "distinct"):
				items, identity = append(items, bodies[k]), identity+identities[k]
			default:
				items, identity = append(items, refs[k]), identity+identities[k]
			}
		}
		bodies[i] = "!{" + strings.Join(items, ", ") + "}"
		if r.IntN(8) == 0 {
			bodies[i], identity = "distinct "+bodies[i], fmt.Sprint("{#", i)
		}
		refs, identities = append(refs, fmt.Sprint("!", numbers[i])), append(identities, identity+"}")
		src += refs[i] + " = " + bodies[i] + "\n"
	}
	return src + "!all = !{" + strings.Join(refs, ", ") + "}\n", identities
}

func TestEqualNodesAreOne(t *testing.T) {
	for seed := range uint64(200) {
		src, identities := randomTuples(rand.New(rand.NewPCG(seed, 22)), 25)
		m := parse(t, "in.ll", []byte(src))
		nodes := m.NamedMetadata("all")
		for i, a := range nodes {
			if remade := m.Node("", a.Fields()...); (remade == a) == a.IsDistinct() {
				t.Fatalf("seed %d: %s is remade as %s in\n%s", seed, a, remade, src)
			}
			for k, b := range nodes {
				if (a == b) != (identities[i] == identities[k]) {
					t.Fatalf("seed %d: nodes %d and %d are %s and %s in\n%s", seed, i, k, a, b, src)
				}
			}
		}
	}
}

func TestNodesThatNameThemselvesStayApart(t *testing.T) {
	nodes := parse(t, "in.ll", []byte("!all = !{!0, !1, !2}\n!0 = !{!0}\n!1 = !{!1}\n!2 = !{!0}")).NamedMetadata("all")
	if nodes[0] == nodes[1] || nodes[0] == nodes[2] {
		t.Errorf("they are %v", nodes)
	}
}

func TestCommentsDoNotDecideWhatIsDistinct(t *testing.T) {
	nodes := parse(t, "in.ll", []byte("!all = !{!0, !1}\n!0 = distinct ; it is\n!{}\n!1 = ; not distinct\n!{}")).NamedMetadata("all")
	equal(t, nodes[0].IsDistinct(), true)
	equal(t, nodes[1].IsDistinct(), false)
}

// Workers reach the functions in any order.
func TestNodesDoNotDependOnWhoAsksFirst(t *testing.T) {
	const src = `define float @f() { ret float 1.0, !a !{!2} }
define float @g() { ret float 0x3FF0000000000000, !a !1 }
!1 = !{i32 1}
!2 = !{i32 1}`
	visit := func(order ...int) string {
		m := parse(t, "in.ll", []byte(src))
		for _, i := range order {
			ret := m.Funcs()[i].Entry().First()
			x := ret.Operand(0)
			ret.SetMetadata("b", ret.Metadata("a"))
			ret.SetMetadata("c", m.Tuple(x, m.ArrayType(x.Type(), 1).Aggregate(x)))
		}
		return m.String()
	}
	equal(t, visit(0, 1), visit(1, 0))
}

func TestNodeInPlaceReadsAsItIsWritten(t *testing.T) {
	m := parse(t, "in.ll", []byte("@g = global i8 0, !a !{i32 1}, !b !0\n!0 = !{i32 1}"))
	g := m.Lookup("g")
	g.Metadata("a").SetFields(llvm.MDField{Value: 2})
	wantText(t, m.String(), "!a !{i32 1}", "!0 = !{i32 2}")
	equal(t, g.Metadata("a") == m.Tuple(1), true)
	equal(t, g.Metadata("b") == m.Tuple(2), true)
}

func TestMadeDebugNodeEqualsAParsedOne(t *testing.T) {
	m := parse(t, "in.ll", []byte(withRecord("f")))
	file := m.Node("DIFile", llvm.MDField{Name: "directory", Value: ""}, llvm.MDField{Name: "filename", Value: "a.c"})
	equal(t, file.String(), "!1")
}

func TestParsedNodeCanChange(t *testing.T) {
	const src = `@g = global i8 0
@h = global i8 0
define void @f() {
  ret void, !a !0, !b !4000000000, !c !{i32 1}
}
!0 = !{i32 1} ; one
!4000000000 = !{ i32 1 }
!2 = distinct !{!2, ptr @g}
!keep = !{!2}
`
	m := parse(t, "in.ll", []byte(src))
	ret := m.Funcs()[0].Entry().First()
	ret.Metadata("b").SetFields(llvm.MDField{Value: "new"}, llvm.MDField{Value: m.Tuple(2)})
	kept := m.NamedMetadata("keep")[0]
	kept.SetFields(llvm.MDField{Value: kept}, llvm.MDField{Value: m.Lookup("h").Addr()})
	if err := m.Remove(m.Lookup("h")); err == nil {
		t.Error("a symbol that a changed node names was removed")
	}
	if err := m.Remove(m.Lookup("g")); err != nil {
		t.Error(err)
	}
	wantText(t, m.String(), `!0 = !{!"new", !4000000001} ; one`, `!4000000000 = !{!"new", !4000000001}`,
		"!4000000001 = !{i32 2}", "!2 = distinct !{!2, ptr @h}")
	equal(t, ret.Metadata("a") == m.Tuple("new", m.Tuple(2)), true)
	equal(t, ret.Metadata("a") == m.Tuple(1), false)
	again := parse(t, "out.ll", written(t, m)).Funcs()[0].Entry().First()
	for kind, node := range ret.Attachments() {
		equal(t, again.Metadata(kind).Fields()[0].Value == "new", node.Fields()[0].Value == "new")
	}
}

// Every node, written anew from its fields, must mean what it did.
func TestNodesSurviveTheirFields(t *testing.T) {
	eachValidFile(t, func(t *testing.T, name string, src []byte) {
		if len(src) > 3<<20 && !*allFiles || bytes.Contains(src, []byte("GenericDINode")) {
			return
		}
		m := parse(t, name, src)
		seen, before := map[llvm.MDNode]bool{}, m.String()
		var queue []llvm.MDNode
		for _, name := range m.MetadataNames() {
			queue = append(queue, m.NamedMetadata(name)...)
		}
		for _, s := range m.Symbols() {
			queue = append(queue, s.Metadata("dbg"))
		}
		for i := 0; i < len(queue); i++ {
			n := queue[i]
			if n.IsNil() || seen[n] || n.Kind() == "DIExpression" || n.Kind() == "DIArgList" {
				continue
			}
			seen[n] = true
			for _, f := range n.Fields() {
				if inner, ok := f.Value.(llvm.MDNode); ok {
					queue = append(queue, inner)
				}
			}
			n.SetFields(n.Fields()...)
		}
		if after := written(t, m); string(after) != before {
			mustVerify(t, name, after)
			if *allFiles {
				sameModule(t, src, after)
			}
		}
	})
}
