// A misaligned 8-byte guard tests only its first granule, so it does not cover the word's last byte.
// run: 8 0 => clean
// run: 12 0 => heap-buffer-overflow
#include "trap.h"

OPAQUE long read_both(char *p) {
  long word = *(volatile uint64_t *)p;
  return (word & 0) + ((volatile char *)p)[7];
}
long trap(long a, long b) { return read_both((char *)calloc(16, 1) + a); }
