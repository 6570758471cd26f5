// Masks, shifts, quotients and remainders bound an index. Each has a twin that is one bit or one sign off.
// verdicts: -O0 -O1
// options: --disable=relational,redundant,neighbours
// run: 0 -1 => clean
// run: 1 127 => global-buffer-overflow
// run: 2 0x7fffffff => global-buffer-overflow
// run: 3 -1 => stack-buffer-underflow
// run: 4 100 => global-buffer-overflow
// run: 5 255 => global-buffer-overflow
#include "trap.h"

char table[100];

OPAQUE void safe(unsigned n) {
  table[n & 63] = 1; // removed: region
  table[n >> 26] = 2; // removed: region
  table[n % 100] = 3; // removed: region
  table[(unsigned char)n / 3] = 4; // removed: region
  table[(int)n % 50 + 49] = 5; // removed: region
  table[(n & 15) * 6 | 1] = 6; // removed: region
}
OPAQUE void masked(unsigned n) { table[n & 127] = 1; }
OPAQUE void shifted(unsigned n) { table[n >> 24] = 1; }
OPAQUE void negative(int n) { char local[100]; local[n % 100] = 1; KEEP(local); }
OPAQUE void remainder_of(unsigned n) { table[n % 101] = 1; }
OPAQUE void halved(unsigned char n) { table[n / 2] = 1; }

long trap(long which, long n) {
  if (which == 0) safe(n);
  if (which == 1) masked(n);
  if (which == 2) shifted(n);
  if (which == 3) negative(n);
  if (which == 4) remainder_of(n);
  if (which == 5) halved(n);
  return 0;
}
