// Just enough of the compiler for an insn-automata.cc, GCC's or ours, to build without being edited.
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct rtx_insn { int uid, reservation; };
typedef rtx_insn *rtx;
typedef void *state_t;
extern rtx const0_rtx;
template <class T> T as_a(rtx x) { return x; }
int internal_dfa_insn_code(rtx_insn *);
int get_max_uid();

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define ATTRIBUTE_UNUSED __attribute__((unused))
#define ARG_UNUSED(name) name ATTRIBUTE_UNUSED
#define CPU_UNITS_QUERY 1
#define INSN_UID(insn) (insn)->uid
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define gcc_assert assert
#define gcc_checking_assert(condition) ((void)0)
#define XNEWVEC(T, n) (T *)malloc(sizeof(T) * (n))
#define XRESIZEVEC(T, p, n) (T *)realloc(p, sizeof(T) * (n))
#define XDELETEVEC free

// What a guard returns. The trace takes `!name` for a guard of its own, so the negation is kept and not computed.
bool guard_holds(size_t length_of_name);
struct verdict {
  size_t length_of_name;
  verdict operator!() const { return {length_of_name + 1}; }
  operator bool() const { return guard_holds(length_of_name); }
};
#define GUARD(name) inline verdict name(rtx_insn *, rtx_insn *) { return {sizeof #name - 1}; }

// The external interface, which is all that the driver uses.
extern const int max_insn_queue_index;
int state_size();
void state_reset(state_t);
int state_transition(state_t, rtx);
int state_dead_lock_p(state_t);
int min_issue_delay(state_t, rtx_insn *);
int min_insn_conflict_delay(state_t, rtx_insn *, rtx_insn *);
int insn_latency(rtx_insn *, rtx_insn *);
int maximal_insn_latency(rtx_insn *);
bool insn_has_dfa_reservation_p(rtx_insn *);
void print_reservation(FILE *, rtx_insn *);
int get_cpu_unit_code(const char *);
int cpu_unit_reservation_p(state_t, int);
void dfa_start();
void dfa_finish();
void dfa_clean_insn_cache();
void dfa_clear_single_insn_cache(rtx_insn *);
