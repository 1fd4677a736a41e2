struct unknown;
struct fixed { const int a; int bits : 3; };
int two(int, int);
struct fixed s;
void f(const int k, struct unknown *u, double d, int *p) {
  k = 1; // error: cannot change a read-only object of type 'const int'
  s = s; // error: cannot change a read-only object
  k + 1 = 2; // error: needs an object (an lvalue)
  (int)*p = 2; // error: needs an object
  (1 ? *p : *p)++; // error: needs an object
  two(1); // error: 'two' takes 2 arguments, but is given 1
  d(); // error: 'double' is not a function
  d % 2; // error: '%' cannot be applied to 'double' and 'int'
  p = d; // error: 'double' cannot be converted to 'int *'
  *d; // error: expected a pointer
  u + 1; // error: which is incomplete
  u->a; // error: is incomplete
  &s.bits; // error: a bit-field has no address
  if (s) {} // error: a test needs a number or a pointer
  two(f(1, u, d, p), 1); // error: 'void' cannot be converted to 'int'
  struct unknown local; // error: has the incomplete type
  int negative[-1]; // error: cannot be -1
  int sized[k] = {1}; // error: cannot have an initializer
  static int early = k; // error: needs a constant
  break; // error: only in a loop or a switch
  register int r; &r; // error: has no address
  _Generic(d, int: 1); // error: no association
}
int outside[2] = {[2] = 1}; // error: the index 2 lies outside 'int [2]'
int extra[1] = {1, 2}; // warning: excess-initializer
int odd __attribute__((aligned(3))); // error: a power of two
struct unknown never; // error: has the incomplete type
_Static_assert(sizeof(int) == 2, "small"); // error: this static assertion fails: 'small'
