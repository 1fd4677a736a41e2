/* Walks the stack through frames of many shapes, and checks that it meets each function in turn. */
#include <stdlib.h>
#include <string.h>
#include <unwind.h>

#define FRAME __attribute__((noipa))

static void *met[32];
static int depth;

static _Unwind_Reason_Code note(struct _Unwind_Context *context, void *unused) {
  if (depth == 32) return _URC_END_OF_STACK;
  met[depth++] = (void *)_Unwind_GetRegionStart(context);
  return _URC_NO_REASON;
}

FRAME static long opaque(long value) { return value; }
FRAME static void touch(void *bytes, long size) { memset(bytes, 1, size); }

FRAME static long walk(long a) {
  _Unwind_Backtrace(note, 0);
  return a + 1;
}

FRAME static long many_registers(const long *p, long n) {
  long a = p[0] * n, b = p[1] * a, c = p[2] + b, d = p[3] * c, e = p[4] ^ d, f = p[5] * e, g = p[6] - f, h = p[7] * g;
  long r = walk(a);
  return ((((((r * a + b) * r + c) * r + d) * r + e) * r + f) * r + g) * r + h;
}

FRAME static double floats(const long *p, double x) {
  double a = p[0] * x, b = p[1] / x, c = a * b + p[2], d = c * c - a;
  double r = many_registers(p, p[1]);
  return ((r * a + b) * r + c) * r + d;
}

FRAME static long large_frame(const long *p, long n) {
  char bytes[40000];
  long a = p[0] * n, b = p[1] * n;
  touch(bytes, sizeof bytes);
  return (floats(p, n) != 0) + bytes[a] * b + bytes[b] * a;
}

FRAME static long variable_frame(const long *p, long n) {
  char bytes[n * p[3]];
  long a = p[2] * n;
  touch(bytes, sizeof bytes);
  return large_frame(p, n) * a + bytes[n] * p[1];
}

/* The frame is built on one path only. */
FRAME static long early_exit(const long *p, long n) {
  if (p[0] * p[1] == n) return p[2] * p[3] + n;
  long a = p[4] * n, b = opaque(p[5]) * a;
  return variable_frame(p, n) * a + b;
}

FRAME static long stack_arguments(long a, long b, long c, long d, long e, long f, long g, long h, const long *p, long n) {
  long product = a * b + c * d;
  return early_exit(p, n) * product + e * f + g * h;
}

int main(void) {
  static const long numbers[] = {1, 2, 1, 2, 1, 2, 1, 2};
  void *const expected[] = {walk, many_registers, floats, large_frame, variable_frame, early_exit, stack_arguments, main};
  if (stack_arguments(1, 2, 3, 4, 5, 6, 7, 8, numbers, 3) != 1514) abort();
  if (memcmp(met, expected, sizeof expected) != 0) abort();
  return 0;
}
