int printf(const char *, ...), snprintf(char *, unsigned long, const char *, ...), sprintf(char *, const char *, ...);
int puts(const char *);

int main(void) {
  static const double reals[] = {0.0, -0.0, 0.5, 1.5, 2.5, 0.125, 9.9999995, 999999.5, 1e-5, 0.0001, 123456789.0,
                                 1e23, 0.1, -1.9999999, 5e-324, 2.2250738585072014e-308};
  for (unsigned i = 0; i < sizeof reals / sizeof *reals; i++) {
    double x = reals[i];
    printf("%f %.0f %#.0f %.2f|%e %.0E %#.0e|%g %.0g %#.3G %.17g|%a %.0a %.3A %#a|%+012.3f|%-10.2g|% e\n", x, x, x, x, x,
           x, x, x, x, x, x, x, x, x, x, x, x, x);
  }
  volatile double zero = 0;
  printf("%f %F %06g %+e %a\n", 1 / zero, -1 / zero, 1 / zero, zero / zero, -1 / zero);
  printf("%.120f\n%.0f\n%020a %.20a\n", 0.1, 1e100, 1.0, 0.1);
  printf("[%d] [%5d] [%-5d] [%05d] [%+d] [% d] [%.3d] [%08.3d] [%.0d]\n", -1, 2, 3, -4, 5, 6, -7, 8, 0);
  printf("[%u] [%x] [%#X] [%#x] [%#o] [%#.0o] [%#010x] [%+u]\n", -1, -2, 255, 0, 8, 0, 255, 1);
  printf("[%hhd] [%hhu] [%hd] [%hx] [%ld] [%llu] [%zu] [%jd] [%td]\n", 200, -1, 40000, -1, -1L << 63, -1LL, 5UL, -6L, 7L);
  printf("[%*d] [%*d] [%.*d] [%.*d] [%c] [%3c] [%%]\n", 4, 1, -4, 2, 3, 3, -1, 0, 'a' + 256, 'b');
  printf("[%s] [%6s] [%-6s] [%.2s] [%p] [%8p]\n", "abc", "abc", "abc", (char[]){'x', 'y'}, (void *)0, (void *)0x1f);
  char text[8];
  int at, length = snprintf(text, sizeof text, "%s%n-%d", "hello", &at, 12345);
  printf("%s %d %d %d\n", text, length, at, snprintf(0, 0, "%d", 1000));
  sprintf(text, "%02x", 10);
  puts(text);
  return 0;
}
