void abort(void);
static void holds(int truth) { if (!truth) abort(); }

volatile double zero, half = 0.5, big = 1.8e19;
volatile float third = 1.0f / 3;

int main(void) {
  double nan = zero / zero;
  holds(!(nan < half) && !(nan >= half) && !(nan == nan) && nan != nan);
  holds((nan <= half) + (nan > half) + !nan == 0);
  holds(nan ? 1 : 0);
  holds(1 / -zero < 0);
  holds(third != 1.0 / 3 && third == (float)(1.0 / 3));
  holds((unsigned long long)big == 18000000000000000000ULL);
  holds((int)(-7 * half) == -3 && (unsigned char)(401 * half) == 200);
  holds((unsigned)(half * 8e9) == 4000000000u);
  volatile unsigned word = 4000000000u;
  volatile signed char byte = -5;
  holds(word * half == 2e9 && byte * half == -2.5);
  float sum = 0;
  for (int i = 0; i < 4; i++) sum += half;
  holds(sum++ == 2 && sum == 3);
  return 0;
}
