#define CHECK(test) ((test) ? (void)0 : abort())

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

#define FIRST_EVEN(a, b) ({ __label__ done; int found = a; if (found % 2 == 0) goto done; found = b; done: found; })

main() {
  CHECK(narrow(0x141, 1.5, 0x10002) == 0x41 + 3 + 2 && promised(0.5) == 2);
  CHECK(strlen("four") == 4 && sizeof strlen("") == sizeof(long) && abs(-3) == 3);
  CHECK(only_inline(1) == 2 && replaced() == 2 && renamed() == 2);
  CHECK(shadow(5) == 4 && (T) - 1 == -1 && jump(0) == 10 && jump(1) == 11);
  CHECK(FIRST_EVEN(1, 4) + FIRST_EVEN(2, 8) == 6);
  CHECK((bump() ?: 5) == 10 && counter == 10);
  counter |= bump() + 1;
  CHECK(counter == 21);
  __auto_type name = __func__;
  CHECK(name[3] == 'n' && sizeof __func__ == 5 && sizeof name == sizeof(char *));
  _Bool flag = 0;
  unsigned char byte = 255;
  CHECK(--flag == 1 && ++byte == 0 && (byte += 2.5) == 2);
  union number { int i; double d; } cast = (union number)2.5;
  CHECK(cast.d == 2.5);
}
