unsigned a[9][9], b[9][9];
void wave(int n) {
  for (int i = 1; i < n; i++) {
    for (int j = 0; j < n - 1; j++) a[i][j] = 3 * a[i - 1][j + 1] + i + j;
    for (int j = 0; j < n - 1; j++) b[i][j] += a[i][j] + 1;
  }
}

float x[64][64], y[64][64], z[64][64];
void product(void) {
  for (int i = 0; i < 64; i++)
    for (int j = 0; j < 64; j++) {
      z[i][j] = 0;
      for (int k = 0; k < 64; k++) z[i][j] += x[i][k] * y[k][j];
    }
}

long triangle(int n, int m, short *restrict p, const char *q) {
  long sum = 0;
  for (int i = n; i > 0; i -= 2)
    for (int j = i; j <= m; j++)
      if (j > 3) sum += p[2 * j + 1] * q[j] >> 1;
  return sum;
}

int t[40][40];
void asked(int n) {
#pragma machgen skew(j, i) interchange(i, j)
  for (int i = 1; i < n; i++)
    for (int j = 1; j < 39; j++) t[i][j] = t[i - 1][j + 1] + t[i][j - 1];
#pragma machgen tile(4, 8)
  for (int u = 0; u < n; u++)
    for (int v = 0; v < n; v++) t[u][v] = t[u][v] < 0 ? -t[u][v] : t[u][v] / 3;
}
