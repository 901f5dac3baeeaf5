package shapes

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// A Source is a family of ordinary programs, as people and generators write
// them, whose text grows in proportion to n.
type Source struct {
	Name     string
	Language string // "c", "c++" or "rust"
	N        int    // a size at which start-up does not hide the time of -O2
	// template is the program. A line with {i} or {i+1} stands for n lines, and a backslash continues a line.
	template string
}

// Text returns the program at size n.
func (s Source) Text(n int) []byte {
	w := &writer{n: n}
	for line := range strings.SplitSeq(strings.ReplaceAll(s.template, "\\\n", ""), "\n") {
		if strings.Contains(line, "{i}") || strings.Contains(line, "{i+1}") {
			w.up(line)
		} else {
			w.line(line)
		}
	}
	return w.Bytes()
}

// Compiler names the program that Module runs.
func (s Source) Compiler() string {
	if s.Language == "rust" {
		return "rustc"
	}
	return "clang-22"
}

// Module returns the program at size n as its front end hands it to an optimiser.
func (s Source) Module(n int, debug bool) ([]byte, error) {
	flags := "-w -O2 -Xclang -disable-llvm-passes -S -emit-llvm -o - -x " + s.Language
	if s.Language == "rust" {
		flags = "--crate-type=lib -A warnings -O -C no-prepopulate-passes -C codegen-units=1 --emit=llvm-ir=-"
	}
	if debug {
		flags += " -g"
	}
	var messages bytes.Buffer
	cmd := exec.Command(s.Compiler(), strings.Fields(flags+" -")...)
	scratch, err := os.MkdirTemp("", "shape-") // rustc keeps files of fixed names where it runs
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	cmd.Dir = scratch
	cmd.Stdin, cmd.Stderr = bytes.NewReader(s.Text(n)), &messages
	module, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("compiling %s: %w\n%s", s.Name, err, &messages)
	}
	return module, nil
}

// Sources lists the programs.
var Sources = []Source{
	// n resources, and one label that frees them: n phis of n entries.
	{"cleanup", "c", 400, `
		void *get(int); void put(void *);
		int f(void) {
			int r = -1;
			void *p{i} = 0;
			if (!(p{i} = get({i}))) goto out;
			r = 0;
		out:
			if (p{i}) put(p{i});
			return r;
		}`},
	// n flags are set in a loop and tested after it.
	{"options", "c", 400, `
		int next(void); void use(int);
		void f(void) {
			int c;
			int o{i} = 0;
			while ((c = next()) >= 0) switch (c) {
				case {i}: o{i} = 1; break;
			}
			if (o{i}) use({i});
		}`},
	// n steps, each taken only if all went well so far.
	{"status", "c", 1000, `
		int step(int);
		int f(void) {
			int rc = 0;
			if (rc == 0) rc = step({i});
			return rc;
		}`},
	// The same in a loop, which the loop forest follows.
	{"retries", "c", 1000, `
		int step(int);
		int f(int tries) {
			int rc;
			do {
				rc = 0;
				if (rc == 0) rc = step({i});
			} while (rc && --tries);
			return rc;
		}`},
	// A deserialiser of n optional fields, as serde derives it.
	{"fields", "rust", 100, `
		extern "Rust" { fn key() -> Option<u32>; fn value() -> Result<Box<u32>, u32>; }
		pub struct S {
			pub f{i}: Box<u32>,
		}
		#[no_mangle] pub unsafe fn f() -> Result<S, u32> {
			let mut f{i} = None;
			while let Some(k) = key() { match k {
				{i} => { if f{i}.is_some() { return Err({i}); } f{i} = Some(value()?); }
				_ => {}
			} }
			let f{i} = match f{i} { Some(v) => v, None => return Err({i}) };
			Ok(S {
				f{i},
			})
		}`},
	// n calls in a row of a small callee that branches.
	{"chained_calls", "c", 1000, `
		void g(int *);
		static int leaf(int x) { int s = x; if (x == 0) g(&s); return s; }
		int f(int v0) {
			int v{i+1} = leaf(v{i});
			return v{n};
		}`},
	// n calls, each with a constant for a switch of n cases.
	{"constant_cases", "c", 1000, `
		static int look(int x) {
			switch (x) {
				case {i}: return {i} * 10 + 7;
			}
			return 0;
		}
		int f{i}(void) { return look({i}); }`},
	// A chain of n functions that must be inlined, of which only the last is needed.
	{"forced_chain", "c", 500, `
		#define FORCED static inline __attribute__((always_inline))
		void g(int);
		FORCED void f0(void) {}
		FORCED void f{i+1}(void) { g({i}); f{i}(); }
		void top(void) { f{n}(); }`},
	// n lines of assembly, and n functions that only a dead one calls.
	{"module_assembly", "c", 1000, `
		__asm__(".set entry_{i}_x, {i}");
		static void entry_{i}_f(void) {}
		static void all(void) {
			entry_{i}_f();
		}
		void top(void) { int never = 0; if (never) all(); }`},
	// n variables and n successors.
	{"variable_per_case", "c", 1000, `
		void use(int);
		void f(int x) {
			int a{i} = {i};
			switch (x) {
				case {i}: use(a{i}); a{i} = 0; break;
			}
		}`},
	// A threaded interpreter of n operations.
	{"interpreter", "c", 100, `
		long slow(long, long);
		long run(const unsigned short *pc, long *sp) {
			static void *table[] = {
				&&op{i},
			};
			long a = 0, b = 1, fuel = 1000;
			int flag = 0;
			goto *table[*pc++];
			op{i}: if (flag) a += *sp--; else *++sp = b ^ {i}; flag = a < b; \
				if (!--fuel) goto out; if (a == {i}) b = slow(a, b); goto *table[*pc++];
		out:
			return a + b;
		}`},
	// A coroutine made of a switch, which resumes in the middle of each of n loops.
	{"protothread", "c", 200, `
		struct task { int line, tries, sum; };
		int ready(int);
		int resume(struct task *t) {
			int tries = t->tries, sum = t->sum;
			switch (t->line) {
			default:
				for (tries = 0; tries < 3 && !ready({i}); tries++) \
					{ t->line = {i}; goto yield; case {i}: sum += tries; }
			}
			t->line = -1;
		yield:
			t->tries = tries, t->sum = sum;
			return t->line;
		}`},
	// A model of n stages, each a few small loops over local arrays.
	{"stages", "c", 100, `
		void model(float *restrict out, const float *in, int n, int clamp) {
			float x[4] = {0}, total = 0;
			float t{i}[4]; for (int k = 0; k < 4; k++) t{i}[k] = x[k] * in[{i} + k]; \
				for (int k = 0; k < n; k++) { if (clamp) out[k] = 0; total += in[k]; } \
				for (int k = 0; k < 4; k++) x[k] += t{i}[3 - k];
			out[0] = total + x[0] + x[1] + x[2] + x[3];
		}`},
	// A simulated circuit of n registers, all updated in each cycle of one loop.
	{"circuit", "c", 400, `
		unsigned simulate(const unsigned *in, int cycles, int reset) {
			unsigned r{i} = 0;
			unsigned r{n} = 0;
			for (int c = 0; c < cycles; c++) {
				if (reset) r{i} = {i}; else if (in[c] >> {i} % 32 & 1) r{i} = r{i+1} + 1;
				r{n} = r0 ^ in[c];
			}
			return r0;
		}`},
	// n objects with destructors, and an early return after each.
	{"destructors", "c++", 200, `
		int *acquire(int); void release(int *) noexcept; bool check(int *);
		struct Owner {
			int *p;
			explicit Owner(int k) : p(acquire(k)) {}
			~Owner() { if (p) release(p); }
		};
		int f() {
			Owner o{i}({i}); if (!check(o{i}.p)) return {i};
			return -1;
		}`},
	// A table of n strings that is built at start-up, and a test of n assertions.
	{"assertions", "c++", 100, `
		char *copy(const char *); void drop(char *) noexcept; int measure(const char *);
		struct Text {
			char *p; char small[16];
			Text(const char *s) : p(*s ? copy(s) : small) {}
			~Text() { if (p != small) drop(p); }
		};
		struct Result { bool ok; int *why; ~Result() { delete why; } };
		void fail(const Text &, int);
		static Result equal(const int &a, const int &b) { return {a == b, a == b ? nullptr : new int(a)}; }
		Text table[] = {
			"name{i}",
		};
		void test() {
			if (Result r = equal(measure(Text("case{i}").p), {i}); !r.ok) { fail("case{i}", *r.why); return; }
		}`},
	// What Rust derives for a struct of n fields and an enum of n variants.
	{"derives", "rust", 50, `
		#[derive(Clone, PartialEq, PartialOrd, Default)]
		pub struct S {
			pub f{i}: Option<Box<u32>>,
		}
		#[derive(Clone, PartialEq)]
		pub enum E {
			V{i}(u32, Option<Box<u8>>),
		}
		#[no_mangle] pub fn f(s: &S, e: &E, g: &E) -> bool {
			s.clone() == S::default() || *s < S::default() || e.clone() == *g
		}`},
	// A chain of n else-ifs, each of which sets a variable of its own.
	{"keywords", "c", 300, `
		int strcmp(const char *, const char *); void use(const char *);
		int parse(char **arg) {
			const char *v{i} = 0;
			for (; *arg; arg++) {
				if (!strcmp(*arg, "k{i}")) v{i} = *++arg; else
				return 1;
			}
			use(v{i});
			return 0;
		}`},
	// A decoder of n fields, with a check of the bounds before each.
	{"decoder", "c", 200, `
		struct reader { const unsigned char *p, *end; int failed; };
		static int byte(struct reader *r) {
			if (r->failed || r->p == r->end) { r->failed = 1; return 0; }
			return *r->p++;
		}
		struct message {
			int f{i};
		};
		int decode(struct message *out, const unsigned char *p, long n) {
			struct reader r = {p, p + n, 0};
			struct message m = {0};
			if (byte(&r) & 1) m.f{i} = byte(&r);
			if (r.failed) return -1;
			*out = m;
			return 0;
		}`},
}
