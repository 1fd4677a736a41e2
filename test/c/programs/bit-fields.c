void abort(void);
void check(int holds) { if (!holds) abort(); }

struct flags { char before; unsigned a : 3; int b : 7; _Bool c : 1; unsigned : 2; unsigned long d : 32; char after; };
struct __attribute__((packed)) tight { char x : 3; int y : 30; short z : 15; long pad; };

struct flags fixed = {1, 9, -3, 4, 0xfffffffe, 2};
int seven(void) { return 7; }

int main(void) {
  check(fixed.a == 1 && fixed.b == -3 && fixed.c == 1 && fixed.d == 0xfffffffe && fixed.after == 2);
  check(fixed.a - 2 < 0 && fixed.d + 2 == 0);
  struct flags f = {.b = seven() * 10, .a = seven(), .before = 5};
  check(f.b == 70 - 128 && f.a == 7 && f.before == 5 && !f.c);
  check(f.a++ == 7 && f.a == 0 && --f.a == 7 && (f.a += 3) == 2 && f.b == -58);
  check((f.a = f.b = 65) == 1 && f.b == -63 && (f.c = 2) == 1 && (f.b *= 0.5) == -31);
  struct tight t = {1, -5, 1000}, *p = &t;
  p++->y <<= 20;
  check(t.x == 1 && t.y == -5 * (1 << 20) && t.z == 1000 && p == &t + 1);
  struct { unsigned long big : 40; long small : 33; } w = {1ul << 39, -1};
  check(w.big * 2 == 0 && w.big * 2ul == 1ul << 40 && w.big + w.small == (1ul << 39) - 1 && -w.big == w.big);
}
