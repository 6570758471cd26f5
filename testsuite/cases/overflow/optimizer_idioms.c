// The optimizer turns these into operations that wrap, all of them in the slice. None is the program's own doing.
// options: --overflow=trap-slice
// run: 0 -1 => clean
// run: 200 -70000 => clean
// run: 55 9 => clean
#include "trap.h"

struct span { int start, end; };
static int table[256];

OPAQUE static long digit(signed char c) { return c >= '0' && c <= '9' ? table[c] : 0; }
OPAQUE static long excess(unsigned a, unsigned b) { return table[(a > b ? a - b : 7) % 251]; }
OPAQUE static long inside(struct span s) { return s.start < s.end ? table[1] : table[2]; }

OPAQUE static long backwards(unsigned n) {
  long sum = 0;
  while (n--) sum += table[n];
  return sum;
}

OPAQUE static long extended(long wide) {
  int narrow = wide;
  return (table + 128)[narrow % 100];
}

long trap(long a, long b) {
  KEEP(table);
  return digit(a / 2 - 40) + excess(a, 100) + inside((struct span){b, a}) + backwards(a) + extended(b);
}
