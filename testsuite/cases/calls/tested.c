// An address that every caller has just tested needs no guard in the callee.
// verdicts: -O0 -O1
// options: --disable=neighbours
// run: 0 16 => clean
// run: 1 8 => heap-buffer-overflow
// run: 2 16 => heap-use-after-free
// run: 3 16 => heap-use-after-free
// run: 4 12 => heap-buffer-overflow
#include "trap.h"

struct pair { long first, second; };

OPAQUE static void set(struct pair *p, long n) { p->second = n; } // removed: callers
OPAQUE static void relay(struct pair *p, long n) { set(p, n + 1); }

OPAQUE static void one_caller_tests_another(struct pair *p, long n) { p->second = n; }
OPAQUE static void caller_frees(struct pair *p, long n) { p->second = n; }
OPAQUE static void callee_frees(struct pair *p, void *old) { free(old), p->second = 1; }
OPAQUE static void wider(struct pair *p, long n) { *(__int128 *)p = n; }

OPAQUE void near(struct pair *p) { set(p, p->second + 1); }
OPAQUE void far(struct pair *p) { relay(p, p->second); }
OPAQUE void second(struct pair *p) { one_caller_tests_another(p, p->second + 1); }
OPAQUE void first(struct pair *p) { one_caller_tests_another(p, p->first); }
OPAQUE void before(struct pair *p, void *old) { long n = p->second; free(old), caller_frees(p, n); }
OPAQUE void inside(struct pair *p, void *old) { if (!p->second) callee_frees(p, old); }
OPAQUE void narrow(struct pair *p) { wider(p, p->first); }

long trap(long which, long size) {
  struct pair *p = calloc(size, 1);
  if (which == 0) near(p), far(p), second(p);
  if (which == 1) first(p);
  if (which == 2) before(p, p);
  if (which == 3) inside(p, p);
  if (which == 4) narrow(p);
  KEEP(p);
  return 0;
}
