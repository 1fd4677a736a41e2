void check(int holds) { if (!holds) __builtin_trap(); }

volatile unsigned word = 0x00f00100;
volatile long most = 0x7fffffffffffffff, minus = -1;
volatile double zero = 0, tiny = 1e-310;

int main(void) {
  check(__builtin_popcount(word) == 5 && __builtin_clz(word) == 8 && __builtin_ctzl(word) == 8);
  check(__builtin_parity(word) == 1 && __builtin_ffs(word) == 9 && __builtin_clrsbl(minus) == 63);
  check(__builtin_bswap32(word) == 0x0001f000 && __builtin_bswap64(most) == 0xffffffffffffff7f);
  check(__builtin_isnan(zero / zero) && __builtin_isinf_sign(-1 / zero) == -1 && __builtin_isfinite(tiny));
  check(!__builtin_isnormal(tiny) && __builtin_signbit(-zero) && !__builtin_signbit(__builtin_fabs(-zero)));
  check(__builtin_copysignf(2, -zero) == -2 && __builtin_isunordered(1, zero / zero));
  check(__builtin_fpclassify(0, 1, 2, 3, 4, tiny) == 3 && __builtin_labs(minus) == 1);

  long result;
  unsigned long natural;
  signed char small;
  check(__builtin_add_overflow(most, 1, &result) && result == -most - 1);
  check(!__builtin_add_overflow(most, 1, &natural) && !__builtin_sub_overflow(minus, most, &result));
  check(__builtin_mul_overflow(result, minus, &result) && __builtin_mul_overflow(most, 4u, &natural));
  check(!__builtin_mul_overflow(minus, 128, &small) && small == -128 && __builtin_sub_overflow_p(0, 1, 0u));

  check(__builtin_expect(word, 0) == word && __builtin_constant_p(1 + 2) && !__builtin_constant_p(word));
  char *room = __builtin_alloca(word & 0xfff);
  check(__builtin_strlen(__builtin_strcpy(room, "abc")) == __builtin_choose_expr(1, 3, (void)0));
}
