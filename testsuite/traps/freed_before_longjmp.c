// setjmp returns a second time, after the block was freed.
// run: 0 0 => clean
// run: 1 0 => heap-use-after-free
#include "trap.h"

#include <setjmp.h>

static jmp_buf target;
long trap(long a, long b) {
  volatile int *p = calloc(4, sizeof *p);
  if (setjmp(target)) return p[b & 3];
  if (a) free((void *)p);
  longjmp(target, 1);
}
