// A search whose bound is far past the buffer, up and down. The mark is at b, or nowhere if b is out of range.
// verdicts: -O1 -O2
// run: 1 0 => clean
// run: 1 9 => heap-buffer-overflow
// run: 56 55 => clean
// run: 57 99 => heap-buffer-overflow
// run: 64 99 => heap-buffer-overflow
// run: 114 113 => clean
// run: 114 999 => heap-buffer-overflow
// run: 1000 999 => clean
// run: 1001 5000 => heap-buffer-overflow
// run: -300 0 => clean
// run: -300 999 => heap-buffer-overflow
// run: -15 999 => heap-buffer-overflow
#include "trap.h"

OPAQUE long up(const char *p, long limit) {
  long i = 0;
  while (i < limit && p[i] != 1) i++; // covered: windows
  return i;
}
OPAQUE long down(const int *p) {
  long count = 0;
  for (;; count++)
    if (*--p == 0x01010101) return count; // covered: windows
}
long trap(long a, long b) {
  long count = a < 0 ? -a : a, width = a < 0 ? 4 : 1;
  char *p = calloc(count, width);
  if (b < count) memset(p + b * width, 1, width); // kept
  return a < 0 ? down((int *)p + count) : up(p, 1L << 60);
}
