// The size test passes because an 8-bit product wraps.
// run: 6 10 => clean
// run: 6 22 => stack-buffer-overflow
#include "trap.h"

long trap(long a, long b) {
  signed char w = a, h = b, size = w * h;
  int buffer[120];
  if (size >= 120) return 0;
  for (int row = 0; row < h; row++)
    for (int column = 0; column < w; column++) buffer[row * w + column] = row;
  KEEP(buffer);
  return size;
}
