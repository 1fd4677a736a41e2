void abort(void);
#define CHECK(test) ((test) ? (void)0 : abort())

long corner(int rows, int columns, long grid[*][*]);
long corner(int rows, int columns, long grid[rows++][columns]) {
  columns = 0;
  return grid[rows - 2][sizeof *grid / sizeof **grid - 1];
}

int old_style(n, row) int n; char (*row)[n]; { return sizeof *row; }

int main(void) {
  int n = 3;
  typedef long line[n + 2];
  line grid[n++];
  CHECK(n == 4 && sizeof(line) == 40 && sizeof grid == 120);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 5; j++) grid[i][j] = 10 * i + j;
  CHECK(corner(3, 5, grid) == 24 && old_style(9, (void *)0) == 9);

  long(*row)[5] = grid, (*moving)[n + 1] = grid;
  n = 100;
  moving += 2;
  CHECK((*moving)[1] == 21 && moving - grid == 2 && (*--moving)[0] == row[1][0]);
  CHECK(sizeof *moving++ == 40 && moving - grid == 2);
  CHECK(sizeof(char[2][n++]) == 200 && n == 101);
  CHECK((*((long(*)[n - 99])grid + 1))[0] == 2);
  typeof(grid) twin;
  CHECK(sizeof twin == 120);
}
