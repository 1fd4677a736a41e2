/* Each width and sign, with operands that the compiler cannot see. */
void abort(void);
static void is(long long actual, long long wanted) { if (actual != wanted) abort(); }

volatile signed char sc = -100;
volatile unsigned char uc = 200;
volatile short ss = -30000;
volatile unsigned short us = 60000;
volatile int si = -2000000000;
volatile unsigned ui = 4000000000u;
volatile long long sl = -9000000000000000000LL;
volatile unsigned long long ul = 18000000000000000000ULL;

int main(void) {
  is(sc + uc, 100);
  is((signed char)(sc - 100), 56);
  is((unsigned char)(uc + 100), 44);
  is(ss * us, -1800000000);
  is(si / 7, -285714285);
  is(si % 7, -5);
  is(ui / 7, 571428571);
  is(ui % 7, 3);
  is(ui + ui, 3705032704u);
  is(si >> 28, -8);
  is(ui >> 28, 14);
  is(ui << (uc - 199), 3705032704u);
  is(sl / si, 4500000000LL);
  is(ul % ui, 0);
  is(ul >> 60, 15);
  is(sl >> 60, -8);
  is(~ui, 294967295);
  is(-ui, 294967296);
  is(si < ui, 1);
  is(si < (long long)ui, 1);
  is(ui > 2147483647, 1);
  is(sl < 0, 1);
  is(ul < (unsigned long long)sl, 0);
  is(!sc, 0);
  is((_Bool)(us & 0xff00), 1);
  is((int)sl, 494665728);
  is((unsigned short)si, 27648);
  return 0;
}
