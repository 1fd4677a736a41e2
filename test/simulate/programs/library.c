typedef unsigned long size_t;
int printf(const char *, ...), fputs(const char *, void *), fputc(int, void *), putchar(int), atexit(void (*)(void));
size_t fwrite(const void *, size_t, size_t, void *), strlen(const char *), strspn(const char *, const char *);
size_t strcspn(const char *, const char *);
extern void *stdout;
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), *aligned_alloc(size_t, size_t), free(void *);
void *memmove(void *, const void *, size_t), *memchr(const void *, int, size_t), *memset(void *, int, size_t);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t), *strncat(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int), *strstr(const char *, const char *);
char *strtok(char *, const char *), *strdup(const char *), *strpbrk(const char *, const char *);
int strcmp(const char *, const char *), strncmp(const char *, const char *, size_t), strcasecmp(const char *, const char *);
int memcmp(const void *, const void *, size_t), atoi(const char *), rand(void), *__errno_location(void), toupper(int);
long strtol(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
double strtod(const char *, char **), fma(double, double, double), frexp(double, int *), ldexp(double, int);
double rint(double), round(double), fmod(double, double), pow(double, double), modf(double, double *);
float fmaf(float, float, float), sqrtf(float);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *)), srand(unsigned);
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
const unsigned short **__ctype_b_loc(void);
const int **__ctype_tolower_loc(void);
int _setjmp(long *);
void longjmp(long *, int);

static long escape[64];
static int sign(int x) { return (x > 0) - (x < 0); }
static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
static int escaping(const void *a, const void *b) { longjmp(escape, 7); return a == b; }
static void farewell(void) { fputs("bye\n", stdout); }

static void strings(void) {
  char text[24], *copy = strdup("a,b;;c");
  memset(text, '#', sizeof text);
  strncpy(text, "abc", 5);
  printf("%d%d%c ", text[3], text[4], text[5]);
  strncat(strcpy(text, "banana"), "split", 3);
  memmove(text + 1, text, 4);
  printf("%s %zu %s %s %s %s", text, strlen(text), strchr(text, 'n'), strrchr(text, 'a'), strstr(text, "sp"), strpbrk(text, "ps"));
  printf(" %zu %zu %d %d\n", strspn(text, "ab"), strcspn(text, "s"), !memchr(text, 's', 3), !*strchr(text, 0));
  printf("%d %d %d %d", sign(strcmp(text, "c")), strncmp(text, "bbq", 2), strcasecmp("aB", "Ab"), sign(memcmp("\377", text, 1)));
  for (char *token = strtok(copy, ",;"); token; token = strtok(0, ",;")) printf(" <%s>", token);
  free(copy);
  fputc('!', stdout), fwrite("xyz", 1, 2, stdout), putchar('\n');
}

static void numbers(void) {
  char *end;
  long value = strtol("  -0x1fz", &end, 0);
  printf("%ld %s %d %lu %ld", value, end, atoi("+42x"), strtoul("-1", 0, 10), strtol("017", 0, 0));
  value = strtol("99999999999999999999", 0, 10);
  printf(" %ld %d", value, *__errno_location());
  double real = strtod(" 1.5e3e", &end), whole;
  printf(" %g %s %g\n", real, end, strtod("-0x1.8p1", 0));
  for (int i = 0; i < 3; i++) printf("%d ", rand());
  srand(-5);
  printf("%d\n", rand());
  int power;
  volatile double third = 1.0 / 3, half = 2.5;
  real = frexp(half * 4, &power);
  printf("%a %a %g %d %a", fma(third, 3, -1), fmaf(third, 3, -1), real, power, ldexp(half, -1074));
  real = modf(-half, &whole);
  printf(" %g %g %g %g %g %g %a\n", rint(half), round(-half), fmod(-7, half), pow(half, 2), real, whole, sqrtf(half));
}

int main(void) {
  atexit(farewell);
  strings();
  numbers();
  unsigned classes = 0;
  for (int c = -128; c < 256; c++) classes = classes * 31 + (*__ctype_b_loc())[c] + (*__ctype_tolower_loc())[c];
  printf("%u %c\n", classes, toupper('q'));

  int *values = calloc(3, sizeof *values), key = 4;
  values = realloc(values, 6 * sizeof *values);
  values[3] = 9, values[4] = -2, values[5] = 4;
  qsort(values, 6, sizeof *values, ascending);
  printf("%d %d %td", values[0], values[5], (int *)bsearch(&key, values, 6, sizeof key, ascending) - values);
  printf(" %d %d\n", !malloc(-1UL / 2), (int)((size_t)aligned_alloc(4096, 4096) % 4096));
  switch (_setjmp(escape)) {
  case 0:
    qsort(values, 6, sizeof *values, escaping);
    return 1;
  case 7:
    return 0;
  }
  return 2;
}
