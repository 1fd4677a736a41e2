int sparse(long x) { switch (x) { case -5: return x; case 7: return 2 * x; case 100 ... 120: return 3; case 5000: return -x; } return 0; }
int dense(unsigned char c, int n) { switch (c) { case 0: n++; case 1: n *= 3; break; case 2: n--; break; case 3: return 7; case 4: n <<= 2; break; case 6: n = -n; } return n; }
int main(void) { int sum = 0; for (int i = 0; i < 9; i++) sum += sparse(i * i - 5) + dense(i, sum) + sparse(7); return sum & 1; }
