extern "C" int printf(const char *, ...);

struct Noisy {
  const char *name;
  Noisy(const char *name) : name(name) { printf("make %s\n", name); }
  ~Noisy() { printf("drop %s\n", name); }
};

inline Noisy everywhere("the inline variable");

template <class T> struct Registry { static Noisy noisy; };
template <class T> Noisy Registry<T>::noisy("the static member");

inline int ticket() {
  static Noisy once("the static local");
  static int next;
  return ++next;
}

inline thread_local int visits = ticket();

template <class T> struct Stack {
  T items[4];
  int size = 0;
  void push(T item);
};

struct Full { int size; virtual ~Full() {} };
struct VeryFull : Full {};

template <class T> void Stack<T>::push(T item) {
  if (size == 4) {
    VeryFull full;
    full.size = size;
    throw full;
  }
  items[size++] = item;
}

extern template struct Stack<long>;

template <int (*F)()> int call() { return F(); }

struct Shape {
  virtual ~Shape();
  virtual int area() const { return 0; }
};

Shape *square(int side);
int fill(Stack<int> &, int n);
