/* Arguments beyond the registers, old-style definitions, pointers to functions, and the order within `+=`. */
void abort(void);
int snprintf(char *, unsigned long, const char *, ...);
int strcmp(const char *, const char *);

double many(int a, double b, char c, float d, long e, double f, short g, double h, unsigned i, double j, int k,
            double l, int m, double n, int o, double p, signed char q, float r, unsigned short s, double t) {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j + 11 * k + 12 * l + 13 * m +
         14 * n + 15 * o + 16 * p + 17 * q + 18 * r + 19 * s + 20 * t;
}

old(narrow, real) unsigned char narrow; float real; { return narrow + (real == 1.5); }

static int odd(unsigned);
static int even(unsigned n) { return n == 0 ? 1 : odd(n - 1); }
static int odd(unsigned n) { if (n == 0) return 0; return even(n - 1); }
static int (*const parity[])(unsigned) = {even, odd};

static int wide(int n) { return n; }
static unsigned char narrowed(int n) { return wide(n); }

int total;
static int bump(void) { total = 10; return 1; }

int main(void) {
  char text[64];
  if (many(1, 1, 1, 1, 1, 1, -1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, 1, 1, 1) != 162) abort();
  if (old(257, 1.5) != 2) abort();
  if (!parity[1](101) || (*parity[0])(101)) abort();
  if (narrowed(511) != 255) abort();
  total += bump();
  if (total != 11) abort();
  snprintf(text, sizeof text, "%d %.1f %s %ld %d %d %d %g", -1, 2.5f, "x", 1L << 40, 5, 6, 7, 8.0);
  return strcmp(text, "-1 2.5 x 1099511627776 5 6 7 8");
}
