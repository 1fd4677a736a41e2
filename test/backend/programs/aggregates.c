void abort(void);
static void holds(int truth) { if (!truth) abort(); }

struct point { char tag; short x; long y; };
struct big { struct point corners[8]; char name[7]; };
union bits { float real; unsigned word; unsigned char bytes[4]; };

struct big shared = {.corners[2] = {'c', 3, 4}, .name = "shared"};
const char *const names[] = {"one", shared.name + 2};
static int table[100000] = {[99999] = 7};

static void soil(void) { volatile char junk[600]; for (int i = 0; i < 600; i++) junk[i] = -1; }

static void locals(int n) {
  struct big some = {{[1].y = n, [7] = shared.corners[2]}, "ab"}, copy;
  holds(some.corners[0].y == 0 && some.corners[6].tag == 0 && some.name[6] == 0 && some.corners[7].x == 3);
  copy = n ? some : shared;
  holds(copy.corners[1].y == n && copy.name[1] == 'b');
  struct point a, b = a = (struct point){1, 2, n};
  holds(a.y == n && b.x == 2);
}

static int far(int n) {
  int before = n, huge[20000], after = n + 1, *volatile both[2] = {&before, &after};
  char aligned[3] __attribute__((aligned(256)));
  huge[0] = huge[19999] = n;
  holds((unsigned long)aligned % 256 == 0);
  return *both[0] + *both[1] + huge[n - 1] + huge[19999];
}

int main(void) {
  union bits one = {1.0f};
  holds(one.word == 0x3f800000 && one.bytes[3] == 0x3f);
  holds(names[1][0] == 'a' && table[99999] == 7 && &table[50000] - table == 50000);
  soil();
  locals(5);
  holds(far(1) == 5);
  return 0;
}
