struct point { int x; lnog y; int count; }; // error: unknown type 'lnog'; did you mean 'long'?
typedef strnge lost; // error: unknown type 'strnge'
lost follows_from_the_last;
int f(struct point *p, int total) {
  p->x = totl; // error: 'totl' is not declared; did you mean 'total'?
  p->y = 1;
  p->cuont++; // error: 'struct point' has no member 'cuont'; did you mean 'count'?
  return helper(1); // warning: implicit-declaration
}
void labels(void) {
  goto finsh; // error: there is no label 'finsh'; did you mean 'finish'?
finish:;
}
int twice = 1; // note
int twice = 2; // error: variable 'twice' is defined twice
int changed(int); // note
int changed(long); // error: has the type 'int (long)' here, but 'int (int)' before
int shared; // note
static int shared; // error: is static here, but was not before
void body(void) {} // note
void body(void) {} // error: function 'body' is defined twice
void scope(int a) { // note
  int a; // error: 'a' is declared twice
}
struct pair { int a; // note
  union { int a; }; }; // error: member 'a' is defined twice
enum color { RED }; // note
struct color *c; // error: was declared with 'enum'
