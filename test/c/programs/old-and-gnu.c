void check(int holds) { if (!holds) abort(); }

static counter;
narrow(c, f, s) char c; float f; short s; { return c + (int)(f * 2) + s; }
int promised(float);
int promised(x) float x; { return x * 4; }
inline int only_inline(int x) { return x + 1; }
extern inline __attribute__((gnu_inline)) int replaced(void) { return 1; }
int replaced(void) { return 2; }
extern int renamed(void) __asm__("replaced");
int bump(void) { return counter += 10; }

typedef int T;
int shadow(int T) { return (T) - 1; }

int jump(int index) {
  static const int offsets[] = {&&zero - &&zero, &&one - &&zero};
  goto *(&&zero + offsets[index]);
zero:
  return 10;
one:
  return 11;
}

main() {
  check(narrow(0x141, 1.5, 0x10002) == 0x41 + 3 + 2 && promised(0.5) == 2);
  check(strlen("four") == 4 && sizeof strlen("") == sizeof(long) && abs(-3) == 3);
  check(only_inline(1) == 2 && replaced() == 2 && renamed() == 2);
  check(shadow(5) == 4 && (T) - 1 == -1 && jump(0) == 10 && jump(1) == 11);
  check(({ __label__ done; int n = 1; goto done; n = 0; done: n; }) + ({ __label__ done; done: 5; }) == 6);
  check((bump() ?: 5) == 10 && counter == 10);
  counter |= bump() + 1;
  check(counter == 21);
  __auto_type name = __func__;
  check(name[3] == 'n' && sizeof __func__ == 5 && sizeof name == sizeof(char *));
  _Bool flag = 0;
  unsigned char byte = 255;
  check(--flag == 1 && ++byte == 0 && (byte += 2.5) == 2);
  union number { int i; double d; } cast = (union number)2.5;
  check(cast.d == 2.5);
}
