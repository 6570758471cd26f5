// The buffer has the previous iteration's size, the index this one's.
// run: 8 8 => clean
// run: 8 9 => heap-buffer-overflow
#include "trap.h"

volatile unsigned char sizes[2];
long trap(long a, long b) {
  sizes[0] = a, sizes[1] = b;
  volatile char *previous = malloc(256);
  for (volatile int round = 0; round < 2; round++) {
    size_t size = sizes[round & 1] + 1;
    volatile char *current = malloc(size);
    previous[size - 1] = 1;
    previous = current;
  }
  return 0;
}
