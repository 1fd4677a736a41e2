/* Accesses that overlap although the dump gives them different alias sets, members or addresses. In each the first
   waits for a division, so a scheduler that misses the dependence gains by turning them round, and prints otherwise. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CASE __attribute__((noipa)) static long
#define SHOW(call) printf("%s = %ld\n", #call, call)

struct one { long only; };
struct outer { int tag; struct one inner; };
struct handle { long *pointer; };
struct pair { long first, second; };
struct nest { struct pair pair; long last; };
typedef long __attribute__((may_alias)) any_long;

CASE whole_then_member(struct outer *p, struct one *q, long a, long b) {
  struct one value = {a / b};
  p->inner = value;
  return q->only * b;
}

CASE member_then_whole(long *p, struct outer *q, struct one *copy, long a, long b) {
  *p = a / b;
  *copy = q->inner;
  return a;
}

CASE wrapped_pointer(struct handle *p, long **q, long *base, long a, long b) {
  struct handle value = {base + a / b};
  *p = value;
  return **q;
}

CASE piece_of_a_copy(struct nest *p, struct pair *q, long a, long b) {
  struct pair value = {a / b, a};
  p->pair = value;
  long seen = q->first * b;
  p->pair.second = 1;
  return seen;
}

CASE through_char(struct pair *p, unsigned char *bytes, long a, long b) {
  p->second = a / b;
  return bytes[8] * b;
}

CASE through_may_alias(double *p, any_long *q, long a, long b) {
  *p = a / b;
  return *q >> 48;
}

CASE through_memcpy(double *p, void *q, long a, long b) {
  long bits;
  *p = a / b;
  memcpy(&bits, q, sizeof bits);
  return bits >> 48;
}

/* These two are right only without strict aliasing, which the dump does not state. */
CASE punned(long a, long b, long *p, short *q) {
  long value = p[1] = a / b;
  return q[4] * b * b + value;
}

CASE punned_member(long a, long b, struct pair *p, struct pair *q) {
  long value = p->second = a / b;
  return q->first * b * b + value;
}

CASE retyped_by_a_store(struct pair *p, struct handle *q, long a, long b) {
  p->first = a / b;
  q->pointer = 0;
  return a;
}

CASE retyped_after_a_load(long *p, float *q, long a, long b) {
  long seen = p[a / b];
  *q = 2;
  return seen;
}

/* The members lie either side of the largest offset of an instruction, and the loop keeps a base for each. */
#define STRADDLING(name, edge)                                                                  \
  struct __attribute__((packed, aligned(8))) name##_wide { char pad[edge - 8]; struct pair pair; }; \
  union name {                                                                                  \
    struct name##_wide wide;                                                                    \
    struct { char pad[edge]; long word; } narrow;                                               \
  };                                                                                            \
  CASE name(union name *u, long a, long b) {                                                    \
    long sum = 0;                                                                               \
    for (long i = 1; i < b; i++) {                                                              \
      struct pair value = {i, a / i};                                                           \
      u->wide.pair = value;                                                                     \
      sum += u->narrow.word * i;                                                                \
    }                                                                                           \
    return sum;                                                                                 \
  }
STRADDLING(near_union, 2048)
STRADDLING(far_union, 32768)

struct flags { char pad[4096]; unsigned low : 5, high : 11; long after; };

CASE bit_fields(struct flags *p, long a, long b) {
  long sum = 0;
  for (long i = 1; i < b; i++) {
    p->low = a / i;
    p->high++;
    sum += p->after++;
  }
  return sum + p->low + p->high;
}

/* One name for the pointer in every turn, while the structures that it points to overlap. */
struct link { long value; struct link *next; long mark; };

CASE sliding_structures(struct link *p, long a, long b) {
#pragma GCC unroll 4
  for (long i = 0; i < 8; i++) {
    struct link *next = p->next;
    p->value = i;
    p->mark = a / b;
    p = next;
  }
  return a;
}

CASE fill(void *p, long size) {
  memset(p, size, size);
  return 0;
}

CASE shared_slot(long a, long b) {
  long sum;
  {
    long first[8];
    fill(first, sizeof first);
    sum = first[a / b];
  }
  {
    float second[16];
    second[b] = second[b - 1] = 0;
    fill(second, 4);
    return sum + (long)second[b];
  }
}

/* The store through the argument may leave after the frame is freed; the load from the frame may not. */
CASE leaving(struct pair *p, long a, long b) {
  long local[b];
  fill(local, sizeof local);
  p->first = a / b;
  return local[a / b - 1];
}

int main(void) {
  long *heap = calloc(1, 40000), table[] = {10, 11, 12, 13, 14};
  void *any = heap;
  struct one copy;
#define FRESH(call) (memset(heap, 0, 40000), SHOW(call), SHOW(heap[0]))
  FRESH(whole_then_member(any, &((struct outer *)any)->inner, 21, 7));
  FRESH(member_then_whole(heap + 1, any, &copy, 21, 7));
  SHOW(copy.only);
  *(long **)any = table;
  SHOW(wrapped_pointer(any, any, table, 21, 7));
  FRESH(piece_of_a_copy(any, any, 21, 7));
  FRESH(through_char(any, any, 21, 7));
  FRESH(through_may_alias(any, any, 21, 7));
  FRESH(through_memcpy(any, any, 21, 7));
#ifdef PUNNING
  FRESH(punned(21, 7, any, any));
  FRESH(punned_member(21, 7, any, (struct pair *)(heap + 1)));
#endif
  FRESH(retyped_by_a_store(any, any, 21, 7));
  FRESH(retyped_after_a_load(any, any, 1, 7));
  FRESH(near_union(any, 840, 7));
  FRESH(far_union(any, 840, 7));
  FRESH(bit_fields(any, 840, 7));
  for (int i = 0; i < 8; i++) ((struct link *)(heap + 2 * i))->next = (struct link *)(heap + 2 * i + 2);
  sliding_structures(any, 700, 7);
  for (int i = 0; i <= 8; i++) SHOW(heap[2 * i]);
  SHOW(shared_slot(21, 7));
  FRESH(leaving(any, 21, 7));
  return 0;
}
