// A wrapper's result has the bytes that it allocates, and a number keeps the bounds that it is returned with.
// verdicts: -O0 -O1
// options: --disable=redundant,neighbours
// link: results.lib.c
// run: 0 9 => clean
// run: 1 9 => heap-buffer-overflow
// run: 2 9 => heap-use-after-free
// run: 3 9 => heap-use-after-free
// run: 4 9 => heap-buffer-overflow
// run: 5 9 => heap-buffer-overflow
// run: 6 9 => SEGV
#include "trap.h"

OPAQUE static char *or_abort(size_t size) { char *p = malloc(size); if (!p) abort(); return p; }
OPAQUE static char *or_null(size_t size) { return size > 1000 ? 0 : or_abort(size); }
OPAQUE static char *with_header(unsigned size) { return or_abort(size + 16ul) + 16; }

OPAQUE static char *one_path_is_short(size_t size) { return size == 9 ? or_abort(8) : or_abort(size); }
OPAQUE static char *frees_it(size_t size) { char *p = or_abort(size); KEEP(p); if (size == 9) free(p); return p; }
OPAQUE static int inclusive(int i, int n) { return i < 0 ? 0 : i < n ? i : n; }
__attribute__((weak)) char *replaceable(size_t size) { return or_abort(size); }

OPAQUE long run(int which, int n) {
  if (n < 1 || n > 1000) return 0;
  char *p, *q;
  switch (which) {
  case 0:
    p = or_abort(n);
    p[n - 1] = 1; // removed: region
    q = or_null(n);
    if (q) q[n - 1] = 2; // removed: region
    char *r = with_header(n);
    r[n - 1] = 3; // removed: region
    KEEP(q);
    KEEP(r);
    break;
  case 1: p = one_path_is_short(n), p[n - 1] = 1; break;
  case 2: p = frees_it(n), p[n - 1] = 1; break;
  case 3: p = or_abort(n), free(p), ((volatile char *)p)[n - 1] = 1; break;
  case 4: p = or_abort(n), p[inclusive(99, n)] = 1; break;
  case 5: p = replaceable(n), p[n - 1] = 1; break;
  default: p = or_null(1L << 50), p[(1L << 50) - n] = 1;
  }
  KEEP(p);
  return 0;
}

char table[100];
OPAQUE static int digit(unsigned n) { return n % 10; }
OPAQUE static int smaller(int i, int n) { return i < n ? i : n; }

char *numbers(int i, int n) {
  table[digit(i) * 10 + 9] = 1; // removed: region
  if (n < 1) return 0;
  char *p = malloc(n + 1L);
  int at = smaller(i, n);
  if (p && at >= 0) p[at] = 1; // removed: region
  return p;
}

long trap(long which, long n) { return run(which, n); }
