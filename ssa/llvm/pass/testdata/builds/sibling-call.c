// Unless each call is a jump, the stack overflows.
typedef long (*step)(long left, long sum);
long tick(long, long);
step volatile next = tick;
long tick(long left, long sum) { return left ? next(left - 1, sum + 1) : sum; }
__attribute__((noinline)) long count(long n) { return n ? 1 + count(n - 1) : 0; }
int main(void) { return tick(10000000, 0) != count(10000000); }
