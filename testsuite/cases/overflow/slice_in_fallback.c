// A loop that is copied for a failed test keeps its traps in both copies, and still reports.
// options: --overflow=trap-slice
// run: 40 40 => clean
// run: 40 41 => heap-buffer-overflow
#include "trap.h"

OPAQUE static long sum(const int *p, const volatile int *step, int n) {
  int total = 0, scale = *step;
  for (int i = 0; i < n; i++) total += p[i] * scale + 1;
  return p[total / 64];
}

long trap(long size, long n) {
  int step = 3;
  return sum(calloc(size, sizeof(int)), &step, n);
}
