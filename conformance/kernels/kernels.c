/* Loops on 32-bit elements. The sizes are the caller's, but for that of the matrices. */

#define N 64

void saxpy(int n, float a, const float *x, float *y) {
  for (int i = 0; i < n; i++) y[i] = a * x[i] + y[i];
}

int dot_product(int n, const int *x, const int *y) {
  int sum = 0;
  for (int i = 0; i < n; i++) sum += x[i] * y[i];
  return sum;
}

void stencil(int n, const float *restrict in, float *restrict out) {
  for (int i = 1; i < n - 1; i++) out[i] = (in[i - 1] + in[i] + in[i + 1]) * 0.25f;
}

void interleaved_load(int n, const int *restrict pairs, int *restrict out) {
  for (int i = 0; i < n; i++) out[i] = pairs[2 * i] * pairs[2 * i + 1];
}

void interleaved_store(int n, const int *restrict x, const int *restrict y, int *restrict pairs) {
  for (int i = 0; i < n; i++) {
    pairs[2 * i] = x[i] + y[i];
    pairs[2 * i + 1] = x[i] - y[i];
  }
}

struct point {
  float x, y, z;
};

void interleaved_fields(int n, const struct point *restrict points, float *restrict out) {
  for (int i = 0; i < n; i++) out[i] = points[i].x * points[i].y + points[i].z;
}

void matrix_product(int a[restrict N][N], int b[restrict N][N], int c[restrict N][N]) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      for (int k = 0; k < N; k++) c[i][j] += a[i][k] * b[k][j];
}

void matrix_product_by_rows(int n, float a[restrict n][n], float b[restrict n][n], float c[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
      for (int j = 0; j < n; j++) c[i][j] += a[i][k] * b[k][j];
}
