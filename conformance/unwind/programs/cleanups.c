/* Unwinds through frames that reuse the callee-saved registers. Each cleanup must find its own values in them. */
#include <setjmp.h>
#include <stdlib.h>
#include <unwind.h>

#define FRAME __attribute__((noipa))

struct held {
  long a, b, c, d;
  double x, y;
};

static jmp_buf top;
static struct _Unwind_Exception exception;
static long cleaned, progress;

static _Unwind_Reason_Code stop(int version, _Unwind_Action actions, _Unwind_Exception_Class kind,
                                struct _Unwind_Exception *thrown, struct _Unwind_Context *context, void *unused) {
  if (actions & _UA_END_OF_STACK) longjmp(top, 1);
  return _URC_NO_REASON;
}

FRAME static long opaque(long value) { return value; }

FRAME static long raise_if(long really) {
  if (really) _Unwind_ForcedUnwind(&exception, stop, 0);
  return 1;
}

FRAME static void verify(long a, long b, long c, long d, double x, double y) {
  if (a != ++cleaned || b != a * 3 || c != a * a + 5 || d != b * c || x != a * 0.5 || y != x * b) abort();
}

static inline __attribute__((always_inline)) void release(struct held *h) { verify(h->a, h->b, h->c, h->d, h->x, h->y); }

static long holder(long level);

/* Has no cleanup, so only its unwind table can give the caller its registers back. */
FRAME static long scrambler(long level) {
  long a = opaque(level) * 7, b = opaque(a) * 11, c = opaque(b) * a, d = opaque(c) ^ b, e = opaque(d) * c;
  double x = opaque(e) * 0.25, y = opaque(a) * x;
  progress += level * level;
  long r = level == 0 ? raise_if(1) : holder(level);
  progress = -1;
  return (((r * a + b) * r + c) * r + d) * r + e + (long)(r * x + y);
}

FRAME static long holder(long level) {
  struct held h __attribute__((cleanup(release))) = {level, opaque(level * 3), opaque(level * level + 5)};
  h.d = opaque(h.b * h.c);
  h.x = opaque(level) * 0.5;
  h.y = opaque(h.b) * h.x;
  long r = raise_if(0) + scrambler(level - 1);
  h.b = h.b * r + h.c;
  return r * h.d;
}

int main(void) {
  if (!setjmp(top)) holder(6);
  if (cleaned != 6 || progress != 55) abort();
  return 0;
}
