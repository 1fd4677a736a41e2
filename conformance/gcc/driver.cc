// Drives an insn-automata.cc, GCC's or ours, through its external functions.
//
//   driver MODE WALKS COLLAPSES LATENCIES QUERY-UNIT...
//
// COLLAPSES is 1 under collapse-ndfa, and otherwise 0. LATENCIES are those of the reservations, between commas; the
// compiler has them from genattrtab. The modes are:
//
//   trace       what ../trace.ts defines
//   collapsing  the same as if COLLAPSES were 0, but every other new cycle is a collapse instead
//   interface   what that trace leaves out
//   time        nanoseconds for a call of state_transition
#include <time.h>

#include "host.h"

static rtx_insn zero;
rtx const0_rtx = &zero;
int internal_dfa_insn_code(rtx_insn *insn) { return insn->reservation; }
int get_max_uid() { return 1; }

static int guard_round;
bool guard_holds(size_t length) { return guard_round == 1 || (guard_round == 2 && length % 2); }

static int walks, count, *latencies, unit_count;
static bool collapses;
static char **units;
// One for each reservation, and then one that has none.
static rtx_insn *insns;

static uint32_t seed = 1;
static int below(int n) {
  seed = seed * 1664525u + 1013904223u;
  return (seed >> 8) % n;
}

// The compiler moves states about as bytes, so every step here does.
static state_t state, previous;
static int transition(rtx insn) {
  state_t copy = memcpy(previous, state, state_size());
  previous = state;
  state = copy;
  return state_transition(state, insn);
}

static void print_latencies() {
  printf("reservations %d\n", count);
  for (int producer = 0; producer < count; producer++) {
    printf("latency %d: %d max %d", producer, latencies[producer], maximal_insn_latency(&insns[producer]));
    for (guard_round = 0; guard_round < 3; guard_round++) {
      printf(" |");
      for (int consumer = 0; consumer < count; consumer++) {
        int latency = insn_latency(&insns[producer], &insns[consumer]);
        if (latency != latencies[producer]) printf(" %d=%d", consumer, latency);
      }
    }
    printf("\n");
  }
}

static void print_walks(bool alternates) {
  for (int walk = 0, cycles = 0; walk < walks; walk++) {
    state_reset(state);
    const int first = below(count), width = 1 + below(40), pace = 2 + below(8);
    printf("walk %d:", walk);
    for (int step = 0; step < (collapses ? 12 : 100); step++) {
      if (!collapses && below(pace) == 0) {
        transition(alternates && ++cycles % 2 ? const0_rtx : NULL);
        printf(" >");
      } else {
        const int code = (first + below(width)) % count;
        const int delay = collapses ? 0 : min_issue_delay(state, &insns[code]);
        printf(" %d%c", code, transition(&insns[code]) < 0 ? '+' : '-');
        if (delay > 0) printf("%d", delay);
      }
      if (collapses) continue;
      if (state_dead_lock_p(state)) printf("!");
      for (int unit = 0; unit < unit_count; unit++)
        if (cpu_unit_reservation_p(state, get_cpu_unit_code(units[unit]))) printf("@%d", unit);
    }
    printf("\n");
  }
}

static void print_insn(const char *title, rtx_insn *insn) {
  printf("%s: %d ", title, insn_has_dfa_reservation_p(insn));
  print_reservation(stdout, insn);
  printf("\n");
}

static void print_constants() {
  printf("queue %d\n", max_insn_queue_index);
  for (int unit = 0; unit < unit_count; unit++) printf("unit %s %d\n", units[unit], get_cpu_unit_code(units[unit]));
  printf("unknown unit %d\n", get_cpu_unit_code("(none)"));
  rtx_insn *none = &insns[count];
  printf("without a reservation %d %d %d\n", insn_latency(none, insns), insn_latency(insns, none), maximal_insn_latency(none));
  print_insn("no insn", NULL);
  state_reset(state);
  for (int first = 0; first <= count; first++) {
    // The state should make no difference.
    transition(&insns[first]);
    print_insn("insn", &insns[first]);
    for (int second = 0; second <= count && !collapses; second++)
      printf(" delay=%d", min_insn_conflict_delay(state, &insns[first], &insns[second]));
    printf("\n");
  }
}

// An insn keeps the reservation that it first had, until it is cleared.
static void print_caching() {
  rtx_insn first = {count + 5000, 0}, second = {count + 5001, 0};
  dfa_clear_single_insn_cache(&second);
  for (int round = 0; round < 5; round++) {
    if (round == 2) dfa_clear_single_insn_cache(&first);
    if (round == 3) dfa_clean_insn_cache();
    if (round == 4) dfa_finish(), dfa_start();
    print_insn("first", &first);
    print_insn("second", &second);
    first.reservation = second.reservation = round < 3 ? count + 1 : 0;
  }
}

// The values as they are returned, and whether the bytes of the state change, by which the scheduler counts issues.
static void print_returns() {
  for (int walk = 0; walk < walks; walk++) {
    state_reset(state);
    const int first = below(count), width = 1 + below(40), pace = 2 + below(8);
    printf("walk %d:", walk);
    for (int step = 0; step < (collapses ? 12 : 100); step++) {
      rtx_insn *insn = !collapses && below(pace) == 0 ? NULL : &insns[(first + below(width)) % (count + 1)];
      if (!collapses) printf(" delay=%d", min_issue_delay(state, insn));
      const int returned = transition(insn);
      printf(" %d:%d", insn ? insn->reservation : -1, collapses && returned > 0 ? 0 : returned);
      if (!collapses && memcmp(state, previous, state_size())) printf("*");
    }
    if (collapses) printf(" %d", transition(const0_rtx)), printf(" %d", transition(NULL));
    printf("\n");
  }
}

static void print_time() {
  const int steps = 100;
  rtx *script = XNEWVEC(rtx, walks * steps);
  for (int walk = 0; walk < walks; walk++) {
    const int first = below(count), width = 1 + below(40), pace = 2 + below(8);
    for (int step = 0; step < steps; step++)
      script[walk * steps + step] = below(pace) == 0 ? NULL : &insns[(first + below(width)) % count];
  }
  double best = 1e9;
  for (int round = 0; round < 15; round++) {
    const clock_t start = clock();
    for (int at = 0; at < walks * steps; at++) {
      if (at % steps == 0) state_reset(state);
      if (collapses && !script[at]) state_transition(state, const0_rtx);
      state_transition(state, script[at]);
    }
    const double each = 1e9 * (clock() - start) / CLOCKS_PER_SEC / (walks * steps);
    if (each < best) best = each;
  }
  printf("%f\n", best);
  free(script);
}

int main(int argc, char **argv) {
  const char *mode = argv[1];
  walks = atoi(argv[2]);
  collapses = atoi(argv[3]) && strcmp(mode, "collapsing");
  latencies = XNEWVEC(int, strlen(argv[4]));
  for (char *text = strtok(argv[4], ","); text; text = strtok(NULL, ",")) latencies[count++] = atoi(text);
  units = argv + 5;
  unit_count = argc - 5;
  // genattrtab leaves a gap before the number that it gives an insn without a reservation.
  insns = XNEWVEC(rtx_insn, count + 1);
  for (int code = 0; code <= count; code++) insns[code] = {code + 1, code < count ? code : count + 1};

  dfa_start();
  state = malloc(state_size());
  previous = malloc(state_size());
  if (!strcmp(mode, "time")) print_time();
  else if (!strcmp(mode, "interface")) print_constants(), print_caching(), print_returns();
  else print_latencies(), print_walks(!strcmp(mode, "collapsing"));
  dfa_finish();
}
