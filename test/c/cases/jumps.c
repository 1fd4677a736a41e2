void f(int n) {
  goto inside; // error: this jumps into the scope of 'v'
  { int v[n]; // note
  inside: goto out; }
out:
  switch (n) { typedef int row[n]; // note
  case 1:; } // error: this jumps into the scope of 'row'
  ({ // note
  within:; });
  goto within; // error: this jumps into a statement expression
again:; // note
  int w[n];
  goto again;
again:; // error: label 'again' is defined twice
}
