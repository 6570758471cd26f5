// A constant-size copy that overlaps, then one that overruns.
// run: 24 0 => clean
// run: 8 0 => memcpy-param-overlap
// run: 32 0 => heap-buffer-overflow
#include "trap.h"

OPAQUE void move(char *to, const char *from) { memcpy(to, from, 24); }
long trap(long a, long b) {
  char *p = calloc(48, 1);
  move(p + a, p);
  KEEP(p);
  return 0;
}
