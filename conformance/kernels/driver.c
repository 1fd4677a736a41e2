/* Calls each kernel once and prints a checksum of its result. The floats are small integers, so fusing changes none. */
#include <stdio.h>
#include <string.h>

#define N 64
/* No multiple of a vector, so that the scalar rest counts too. */
#define LENGTH 1003

void saxpy(int, float, const float *, float *);
int dot_product(int, const int *, const int *);
void stencil(int, const float *, float *);
void interleaved_load(int, const int *, int *);
void interleaved_store(int, const int *, const int *, int *);
void interleaved_fields(int, const void *, float *);
void matrix_product(void *, void *, void *);
void matrix_product_by_rows(int, void *, void *, void *);

static int ints[3][N * N];
static float floats[3][N * N];

static void show(const char *name, const void *result) {
  unsigned words[N * N], sum = 0;
  memcpy(words, result, sizeof words);
  for (int i = 0; i < N * N; i++) sum = (sum << 5 | sum >> 27) * 31 + words[i];
  printf("%s %08x\n", name, sum);
}

int main(void) {
  unsigned state = 1;
  for (int k = 0; k < 3; k++)
    for (int i = 0; i < N * N; i++) {
      state = state * 1103515245 + 12345;
      floats[k][i] = ints[k][i] = (int)(state >> 24) - 128;
    }
  saxpy(LENGTH, 3, floats[0], floats[2]);
  show("saxpy", floats[2]);
  printf("dot_product %d\n", dot_product(LENGTH, ints[0], ints[1]));
  stencil(LENGTH, floats[0], floats[2]);
  show("stencil", floats[2]);
  interleaved_load(LENGTH, ints[0], ints[2]);
  show("interleaved_load", ints[2]);
  interleaved_store(LENGTH, ints[0], ints[1], ints[2]);
  show("interleaved_store", ints[2]);
  interleaved_fields(LENGTH, floats[0], floats[2]);
  show("interleaved_fields", floats[2]);
  matrix_product(ints[0], ints[1], ints[2]);
  show("matrix_product", ints[2]);
  matrix_product_by_rows(N, floats[0], floats[1], floats[2]);
  show("matrix_product_by_rows", floats[2]);
  return 0;
}
