// Each form has the access that one of the prover's rules removes, and then its twin, which goes one further.
// verdicts: -O0 -O1
// options: --disable=region,neighbours,loops,windows
// run: square 1..20 0 => clean
// run: square 1,7,20 1 => heap-buffer-overflow
// run: truncated_count 1..20 0 => clean
// run: truncated_count 1,9,16 1 => heap-buffer-overflow
// run: unsigned_count 1..20 0 => clean
// run: unsigned_count 1,8,20 1 => heap-buffer-overflow
// run: shifted_range 9,10,25,26,41,42,-0x7ffffff8 0 => clean
// run: shifted_range 10,41 1 => global-buffer-overflow
// run: mirrored_range 9,10,25,41,42,-0x7ffffff8 0 => clean
// run: mirrored_range 41,10 1 => global-buffer-overflow
// run: two_limits 0,31,32,-1 0,31,32,-1 => clean
// run: two_limits_twin 0,31 0,31 => global-buffer-overflow
// run: either_limit 32,3 3,32 => global-buffer-overflow
// run: signed_limits 0,-1 32,0 => global-buffer-overflow
#include "forms.h"

int table[32] = {1, 2, 3}, other[32] = {4, 5, 6};

FORM(square, n, further) {
  if (n < 1 || n > 1000) return 0;
  char *p = malloc(n * n);
  if (!p) return 0;
  for (long row = 0; row < n; row++)
    for (long column = 0; column < n; column++) p[row * n + column] = row ^ column; // removed: relational
  if (further)
    for (long row = 0; row < n; row++) p[row * n + n] = row;
  return checksum(p, n * n);
}

UNCHECKED static char *text(long length) { return memset(calloc(length + 1, 1), 'x', length); }

FORM(truncated_count, wide, further) {
  int n = strlen(text(wide));
  if (n < 1) return 0;
  char *p = malloc(n);
  if (!p) return 0;
  for (int i = 0; i < n; i++) p[i] = i * i; // -O0 removed: relational; kept
  if (further)
    for (long i = 0; i <= wide; i++) p[i] = i * i;
  return checksum(p, n);
}

FORM(unsigned_count, count, further) {
  size_t n = count;
  char *p = malloc(n);
  if (!p) return 0;
  for (size_t i = 0; i != n; i++) p[i] = i * i; // removed: relational
  if (further)
    for (size_t i = 0; i != n + 1; i++) p[i] = i * i;
  return checksum(p, n);
}

OPAQUE int opaque(int x) { return x ^ (int)checksum(0, 0); }

FORM(shifted_range, value, further) {
  int x = opaque(value);
  if (x < 10 || x > 41) return 0;
  long inside = ((volatile int *)table)[x - 10L]; // removed: relational
  return further ? other[x - 9L] : inside;
}

FORM(mirrored_range, value, further) {
  int x = opaque(value);
  if (41u - x > 31u) return 0;
  long inside = ((volatile int *)table)[41L - x]; // removed: relational
  return further ? other[42L - x] : inside;
}

// The optimizer makes one comparison of `i | j` out of these two.
FORM(two_limits, i, j) {
  if ((size_t)i >= 32 || (size_t)j >= 32) return 0;
  return table[i] + other[j]; // removed: relational
}

FORM(two_limits_twin, i, j) {
  if ((size_t)i >= 32 || (size_t)j >= 32) return 0;
  return table[i + 1] + other[j + 1];
}

// `i & j` is no greater than either, so its limit says nothing of them. Nor does a signed limit on `i | j`.
FORM(either_limit, i, j) { return (size_t)(i & j) < 32 ? table[i] + other[j] : 0; }
FORM(signed_limits, i, j) { return (i | j) < 32 && j >= 0 ? other[j] : 0; }
