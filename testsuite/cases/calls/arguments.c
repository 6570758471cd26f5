// A parameter has the bounds, and the order among its peers, that every call gives it.
// verdicts: -O0 -O1
// run: 0 5 => clean
// run: 1 5 => global-buffer-overflow
// run: 2 5 => heap-buffer-overflow
// run: 3 10 => global-buffer-overflow
#include "trap.h"

#define MARK(i, n) char *p = malloc(n); if (p) p[i] = 1; return p

int table[10];

OPAQUE static void bounded(int i) { table[i] = 1; } // removed: region
OPAQUE static char *ordered(int i, int n) { MARK(i, n); } // removed: region

OPAQUE static void one_call_is_past(int i) { table[i] = 1; }
OPAQUE static char *one_call_is_equal(int i, int n) { MARK(i, n); }
OPAQUE void exported(int i) { table[i] = 1; }

OPAQUE long run(int which, int n) {
  if (which == 3) exported(n);
  if (n < 1 || n > 1000) return 0;
  if (which == 0) return bounded(n & 7), bounded(9), ordered(n - 1, n) && ordered(2000, 2001);
  if (which == 1) one_call_is_past(n & 7), one_call_is_past(10);
  return which == 2 && one_call_is_equal(n - 1, n) && one_call_is_equal(n, n);
}

long trap(long which, long n) { return run(which, n); }
