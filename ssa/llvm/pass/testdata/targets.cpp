// Exceptions, aggregates and unions. It needs no headers, so clang builds it for any target.
void note(int) noexcept;
int mayThrow(int);

struct Error {
  int code;
  virtual ~Error() { note(code); }
};
struct Overflow : Error {
  explicit Overflow(int c) { code = c; }
};

struct Guard {
  int id;
  explicit Guard(int i) : id(mayThrow(i)) {}
  Guard(const Guard &other) : id(mayThrow(other.id)) {}
  ~Guard() { note(id); }
};

// Its destructor catches, so inlining it nests one handler in another's clean-up.
struct Careful {
  Guard inner{1};
  ~Careful() {
    try {
      Guard last(inner.id);
      mayThrow(last.id);
    } catch (...) {
      note(-1);
    }
  }
};

template <class T> class Vector {
  T *items = nullptr;
  unsigned size = 0, room = 0;

public:
  ~Vector() { delete[] items; }
  void push(T item) {
    if (size == room) {
      T *larger = new T[room = 2 * room + 1];
      for (unsigned i = 0; i < size; i++) larger[i] = items[i];
      delete[] items;
      items = larger;
    }
    items[size++] = item;
  }
  T &at(unsigned i) {
    if (__builtin_expect(i >= size, 0)) throw Overflow(i);
    return items[i];
  }
  T *begin() { return items; }
  T *end() { return items + size; }
};

struct Point { float x, y; };
struct Record { char tag; short small; long long large; Point at; unsigned low : 3, high : 9; };
union Bytes { unsigned long long whole; unsigned halves[2]; unsigned char each[8]; double real; };

static Record shifted(Record r, Point by) {
  r.at = {r.at.x + by.x, r.at.y + by.y};
  r.high += r.low;
  return r;
}
static unsigned mix(double real) {
  Bytes b;
  b.real = real;
  b.each[1] ^= b.each[6];
  return b.halves[0] + (b.whole >> 40);
}
static int byValue(Guard g, int n) { return mayThrow(g.id + n); }
static int variadic(int n, ...) {
  __builtin_va_list list;
  __builtin_va_start(list, n);
  n += __builtin_va_arg(list, int);
  __builtin_va_end(list);
  return n;
}
__attribute__((always_inline)) inline int forced(int n) {
  Guard g(n);
  return mayThrow(n);
}
static int translate(int n) {
  try {
    return forced(n);
  } catch (Overflow &e) {
    Guard g(e.code);
    throw;
  } catch (int code) {
    throw Overflow(code);
  }
}
static int sealed(int n) noexcept { return translate(n); }
static int once() {
  static Guard first(7);
  return first.id;
}
template <class F> static int retry(F f) {
  for (int left = 3;; left--) {
    try {
      Careful c;
      return f(left);
    } catch (Error &e) {
      if (left == 0) return translate(e.code);
    }
  }
}

int run(int n) {
  Vector<Record> records;
  Guard several[3] = {Guard(1), Guard(2), Guard(n)};
  int sum = once() + variadic(1, n);
  try {
    for (int i = 0; i < n; i++) records.push(shifted(Record{'r', short(i), n, {1, 2}, 3, 4}, {float(i), 0}));
    for (Record &r : records) sum += mix(r.at.x) + r.high;
    sum += retry([&](int left) { return byValue(several[left % 3], records.at(left).small); });
  } catch (Error &e) {
    Careful c;
    try {
      sum += translate(e.code) + forced(sum);
    } catch (...) {
      sum = sealed(sum);
    }
  }
  return sum;
}
