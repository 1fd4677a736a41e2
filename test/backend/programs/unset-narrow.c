/* A narrow variable that was never set holds some value of its type. */
static int high_bits(int divisor) {
  unsigned char byte;
  short half;
  return byte / divisor || half / divisor;
}

int (*volatile call)(int) = high_bits;

int main(void) { return call(65536); }
