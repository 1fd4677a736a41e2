// Wraps the C++ that genautomata prints (included as automata.inc, its #include lines removed)
// and prints the trace that ../trace.ts defines.
//
//   driver WALKS COLLAPSES QUERY-UNIT...      COLLAPSES is 1 under collapse-ndfa, and otherwise 0
#include <cassert>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

// Just enough of the compiler for the tables to build. An insn is its reservation's number.
struct rtx_insn { int code; };
typedef rtx_insn *rtx;
typedef void *state_t;
static rtx const0_rtx;
template <class T> static T as_a(rtx x) { return x; }
template <class T> static T safe_as_a(rtx x) { return x; }
static int internal_dfa_insn_code(rtx_insn *insn) { return insn->code; }
static int get_max_uid() { return 1; }
#define ATTRIBUTE_UNUSED
#define ARG_UNUSED(name) name
#define CPU_UNITS_QUERY 1
#define INSN_UID(insn) (insn)->code
#define gcc_assert assert
#define gcc_checking_assert assert
#define XNEWVEC(T, n) (T *)malloc(sizeof(T) * (n))
#define XRESIZEVEC(T, p, n) (T *)realloc(p, sizeof(T) * (n))

static int guard_round;
static bool guard(const char *name) { return guard_round == 1 || (guard_round == 2 && strlen(name) % 2); }

#include "automata.inc"

static uint32_t seed = 1;
static int below(int n) {
  seed = seed * 1664525u + 1013904223u;
  return (seed >> 8) % n;
}

int main(int argc, char **argv) {
  const int walks = atoi(argv[1]);
  const bool collapses = atoi(argv[2]);
  // The special codes follow the reservations: first the advance, then the collapse if there is one.
  const int count = DFA__ADVANCE_CYCLE;
  printf("reservations %d\n", count);
  for (int producer = 0; producer < count; producer++) {
    printf("latency %d: %d max %d", producer, default_latencies[producer], internal_maximal_insn_latency(producer));
    for (guard_round = 0; guard_round < 3; guard_round++) {
      printf(" |");
      for (int consumer = 0; consumer < count; consumer++) {
        int latency = internal_insn_latency(producer, consumer, 0, 0);
        if (latency != default_latencies[producer]) printf(" %d=%d", consumer, latency);
      }
    }
    printf("\n");
  }
  for (int walk = 0; count && walk < walks; walk++) {
    DFA_chip chip;
    internal_reset(&chip);
    const int first = below(count), width = 1 + below(40), pace = 2 + below(8);
    printf("walk %d:", walk);
    for (int step = 0; step < (collapses ? 12 : 100); step++) {
      if (!collapses && below(pace) == 0) {
        internal_state_transition(DFA__ADVANCE_CYCLE, &chip);
        printf(" >");
      } else {
        const int code = (first + below(width)) % count;
        const int delay = internal_min_issue_delay(code, &chip);
        printf(" %d%c", code, internal_state_transition(code, &chip) < 0 ? '+' : '-');
        if (!collapses && delay > 0) printf("%d", delay);
      }
      if (collapses) continue;
      if (internal_state_dead_lock_p(&chip)) printf("!");
      for (int unit = 3; unit < argc; unit++)
        if (cpu_unit_reservation_p(&chip, get_cpu_unit_code(argv[unit]))) printf("@%d", unit - 3);
    }
    printf("\n");
  }
}
