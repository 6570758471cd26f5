// A passed guard at index 5 says nothing about a smaller index.
// run: 0 0 => clean
// run: 1 0 => heap-buffer-overflow
#include "trap.h"

OPAQUE long pick(volatile int *p, long low) { return p[5] + p[low ? -3 : 3]; }
long trap(long a, long b) { return pick(calloc(6, sizeof(int)), a); }
