// Bodies with funclets are inlined into handlers and cleanups, under calls and under invokes.
// target x86_64-pc-windows-msvc
// target wasm32 -fwasm-exceptions
#define AI static inline __attribute__((always_inline))
[[gnu::error("not inlined")]] void bad();
void may(int);
AI void known(int k) { if (!__builtin_constant_p(k)) bad(); }
struct G { ~G() { may(0); } };
AI void guarded(int k) { G g; may(k); known(k); }
AI void quiet(int k) noexcept { G g; may(k); known(k); }
AI void catching(int k) {
  G g;
  try { guarded(k); } catch (int) { try { guarded(k + 1); } catch (long) { guarded(k + 2); throw; } quiet(k); }
}
struct H { __attribute__((always_inline)) ~H() noexcept(false) { guarded(5); may(6); } };
void underCall() { try { may(1); } catch (int) { catching(2); } }
void underInvoke() { G g; try { catching(1); } catch (...) { G inner; catching(3); } }
void inCleanup() { G g; try { H h; may(1); } catch (int) { H h; catching(4); } }
void inLastCleanup() { H h; may(1); }
