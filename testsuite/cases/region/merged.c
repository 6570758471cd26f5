// A pointer that is one of several objects has the bytes that all of them have, while all are live.
// verdicts: -O0
// options: --disable=relational,redundant,neighbours
// run: 0 0 => clean
// run: 0 1 => clean
// run: 1 0 => heap-buffer-overflow
// run: 2 1 => heap-use-after-free
// run: 3 1 => stack-use-after-scope
#include "trap.h"

char fixed[16];

OPAQUE char *safe(int small) {
  char *p = small ? fixed : malloc(24);
  p[15] = 1; // removed: region
  return p;
}
OPAQUE char *shorter(int large) {
  char *p = large ? fixed : malloc(15);
  p[15] = 1;
  return p;
}
OPAQUE char *freed(int early) {
  char *p = malloc(16);
  if (early) free(p);
  else p = fixed;
  ((volatile char *)p)[15] = 1;
  return p;
}
OPAQUE void ended(int local) {
  volatile char *p = fixed;
  {
    char own[16];
    KEEP(own);
    if (local) p = own;
  }
  p[15] = 1;
}

long trap(long which, long flag) {
  if (which == 3) ended(flag);
  return !(which == 1 ? shorter(flag) : which == 2 ? freed(flag) : safe(flag));
}
