void abort(void);
void check(int holds) { if (!holds) abort(); }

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
  check(n == 4 && sizeof(line) == 40 && sizeof grid == 120);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 5; j++) grid[i][j] = 10 * i + j;
  check(corner(3, 5, grid) == 24 && old_style(9, (void *)0) == 9);

  long(*row)[5] = grid, (*moving)[n + 1] = grid;
  n = 100;
  moving += 2;
  check((*moving)[1] == 21 && moving - grid == 2 && (*--moving)[0] == row[1][0]);
  check(sizeof *moving++ == 40 && moving - grid == 2);
  check(sizeof(char[2][n++]) == 200 && n == 101);
  check((*((long(*)[n - 99])grid + 1))[0] == 2);
  typeof(grid) twin;
  check(sizeof twin == 120);
}
