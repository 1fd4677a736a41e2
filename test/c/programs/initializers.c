void abort(void);
int memcmp(const void *, const void *, unsigned long);
void check(int holds) { if (!holds) abort(); }

struct point { int x, y; };
struct shape { char name[4]; struct point corners[2]; union { long whole; char part; }; };

int calls;
int next(void) { return ++calls; }

const int limit = 7;
int numbers[] = {1, [4] = 5, 6, [1 ... 2] = limit, "abc"[1]};
struct shape elided = {"abcd", 1, 2, 3, 4, -1};
struct shape overridden = {.name = "abc", .name[1] = 'X', .corners[1].x = 3, 4, .whole = -1, .part = 1,
                           .corners[0] = {1, 2}, .corners[0] = {.y = 9}};
struct point copied = (struct point){5, 6}, *pointed = &(struct point){.y = 8}, old = {y: 2};
int *inside = &elided.corners[1].y - 1, (*function)(void) = *next;
char *text = "hello" + 2, braced[] = {"hi"};
long distance = &numbers[5] - numbers, as_number = (long)numbers + 4;
struct { int count; short items[]; } flexible = {2, {10, 20, 30}};
int wide[] = {L'a', 0}, scalar = {3}, tentative[];

int main(void) {
  check(sizeof numbers == 24 && !memcmp(numbers, (int[]){1, 7, 7, 'b', 5, 6}, 24));
  check(elided.name[3] == 'd' && elided.corners[1].y == 4 && elided.whole == -1);
  check(!memcmp(overridden.name, "aXc", 4) && overridden.corners[1].y == 4 && overridden.whole == 1);
  check(overridden.corners[0].x == 0 && overridden.corners[0].y == 9);
  check(copied.y == 6 && pointed->y == 8 && old.y == 2 && *inside == 3 && function == next);
  check(*text == 'l' && sizeof braced == 3 && distance == 5 && as_number == (long)&numbers[1]);
  check(flexible.items[2] == 30 && scalar == 3 && tentative[0] == 0);

  int once[] = {[0 ... 3] = next()};
  check(calls == 1 && once[3] == 1);
  struct shape local = {"a", {copied, [1].y = next()}};
  check(local.name[3] == 0 && local.corners[0].y == 6 && local.corners[1].x == 0 && local.corners[1].y == 2);
  for (int round = 0; round < 2; round++) {
    struct point *fresh = &(struct point){round};
    check(fresh->x == round && fresh->y++ == 0);
  }
  copied = (struct point){copied.y, copied.x};
  check(copied.x == 6 && copied.y == 5);
  void *self[] = {self, 0};
  check(self[0] == self && sizeof self == 2 * sizeof(void *));
}
