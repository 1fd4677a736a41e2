void abort(void);
static void holds(int truth) { if (!truth) abort(); }

static long corner(int rows, int columns, long grid[rows][columns]) { return grid[rows - 1][columns - 1]; }
static long tenth(long a, long b, long c, long d, long e, long f, long g, long h, long i, long j) { return i + j; }

static void nested(int n) {
  typedef long row[n];
  row planes[2][n + 1];
  n = 0;
  holds(sizeof planes == 2 * 4 * 3 * sizeof(long));
  planes[1][3][2] = 42;
  planes[0][0][0] = 1;
  holds(tenth(0, 0, 0, 0, 0, 0, 0, 0, 2, 3) == 5 && planes[0][0][0] == 1);
  row *last = &planes[1][0];
  last += 3;
  holds(last - planes[1] == 3 && (*last)[2] == 42 && corner(4, 3, planes[1]) == 42);
}

/* Without release, either loop would take a gigabyte of stack. */
static void released(int size) {
  int turns = 0;
again:;
  char first[size];
  first[size - 1] = 1;
  if (++turns < 10000) goto again;
  while (turns--) {
    char second[size];
    second[0] = first[size - 1];
    if (second[0]) continue;
    abort();
  }
}

static void kept(int n) {
  int *cells[3];
  for (int i = 0; i < 3; i++) {
    int scratch[n] __attribute__((aligned(64)));
    holds((unsigned long)scratch % 64 == 0);
    cells[i] = __builtin_alloca(sizeof(int));
    *cells[i] = i;
    for (int j = 0; j < n; j++) scratch[j] = -1;
  }
  holds(*cells[0] == 0 && *cells[1] == 1 && *cells[2] == 2);
}

int main(void) {
  nested(3);
  released(100000);
  kept(40);
  return 0;
}
