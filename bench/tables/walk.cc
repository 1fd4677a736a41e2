// Times state_transition, of the insn-automata.cc that it is linked with, on the walk in walk.bin.
// It is compiled with conformance/gcc/host.h.
//
//   walk RESERVATIONS COLLAPSES RUNS      prints the insns issued in one walk, and then the seconds of each run
#include <time.h>

#include <vector>

static rtx_insn zero;
rtx const0_rtx = &zero;
int internal_dfa_insn_code(rtx_insn *insn) { return insn->reservation; }
int get_max_uid() { return 1; }
bool guard_holds(size_t) { return false; }

static bool collapses;

static long walk(const std::vector<rtx> &steps) {
  std::vector<char> state(state_size());
  state_reset(state.data());
  long issued = 0;
  for (rtx insn : steps) {
    // GCC starts a new cycle only from a collapsed state.
    if (collapses && !insn) state_transition(state.data(), const0_rtx);
    if (state_transition(state.data(), insn) < 0 && insn) issued++;
  }
  return issued;
}

int main(int, char **argv) {
  std::vector<rtx_insn> insns;
  for (int code = 0; code < atoi(argv[1]); code++) insns.push_back({code, code});
  std::vector<rtx> steps;
  FILE *file = fopen("walk.bin", "rb");
  for (int32_t step; fread(&step, sizeof step, 1, file) == 1;) steps.push_back(step < 0 ? nullptr : &insns[step]);

  collapses = atoi(argv[2]);
  dfa_start();
  printf("%ld", walk(steps));
  for (int run = atoi(argv[3]); run > 0; run--) {
    const clock_t start = clock();
    walk(steps);
    printf(" %f", double(clock() - start) / CLOCKS_PER_SEC);
  }
  printf("\n");
}
