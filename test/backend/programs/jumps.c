/* Computed gotos, and jumps into the middle of other statements. */
void abort(void);

static int interpret(const unsigned char *code) {
  static void *const handlers[] = {&&halt, &&increment, &&twice};
  static const int distances[] = {&&halt - &&halt, &&increment - &&halt, &&twice - &&halt};
  int value = 0;
  goto *handlers[*code++];
increment:
  value++;
  goto *(&&halt + distances[*code++]);
twice:
  value *= 2;
  goto *handlers[*code++];
halt:
  return value;
}

static void copy(char *to, const char *from, int count) {
  int turns = (count + 3) / 4;
  switch (count % 4) {
    case 0: do { *to++ = *from++;
    case 3: *to++ = *from++;
    case 2: *to++ = *from++;
    case 1: *to++ = *from++;
    } while (--turns > 0);
  }
}

int main(void) {
  char text[8] = "";
  int odd = 0;
  if (interpret((const unsigned char[]){1, 2, 2, 1, 2, 0}) != 10) abort();
  copy(text, "abcdefg", 6);
  if (text[5] != 'f' || text[6]) abort();
  for (int i = 0; i < 9; i++) {
    switch (i & 1) { case 0: continue; }
    odd += i;
  }
  if (0) { inside: return odd - 16; }
  goto inside;
}
