// A prefetch may name any address at all, and so may that of its shadow.
// run: ahead 0,8,0x7fff8000,0x100000000000,0x800000000000,-8 0..9 => clean
// run: ahead 0 10 => heap-buffer-overflow
#include "forms.h"

FORM(ahead, address, i) {
  int *p = block(40);
  __builtin_prefetch((void *)address);
  __builtin_prefetch(p + i + 16, 1, 0);
  return p[i];
}
