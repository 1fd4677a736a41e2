/* What we lack passes where it is only declared, measured, or never reached, as in system headers. */
struct pair { int a, b; } divide(int, int);
extern long double wide, sine(long double);
extern _Thread_local int own;
static long double table[] = {1, 2};
static inline long double twice(long double x) { return 2 * x; }
static int indirectly(void) { return twice(own); }
inline int varies(int n, ...) { __builtin_va_list list; __builtin_va_start(list, n); }
int measures(void) { return sizeof wide + sizeof divide(1, 2) + (0 && indirectly()) + (double)1.5L + !&wide; }
[[deprecated("old")]] int harmless(int *p) __attribute__((pure, nonnull(1), optimize("wrapv"), not_known));
