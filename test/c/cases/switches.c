void f(int x, unsigned char c, unsigned u, double d) {
  switch (x) {
  case 1: // note
  case 1: // error: duplicate case 1
  case 20 ... 30: // note
  case 10 ... 20: // error: case 10 ... 20 overlaps case 20 ... 30
  case 9 ... 5: // warning: empty-case-range
  case 0x100000002: // warning: case-out-of-range
  default: // note
  default:; // error: two 'default' labels
  }
  switch (c) {
  case -1: // warning: case-out-of-range
  case 250 ... 260:; // warning: case-out-of-range
  }
  switch (u) {
  case -1: // note
  case 0xffffffff:; // error: duplicate case 4294967295
  }
  switch (x) { case x:; } // error: a case must be an integer constant
  switch (d) {} // error: a switch needs an integer
  case 3:; // error: only in a switch
}
