// One test ahead of each kind of counted loop. The hole is at the first, a middle and the last element, or past it.
// verdicts: -O0 -O1
// options: --disable=neighbours
// run: upward 0..150 -1 => clean
// run: upward 200 0,8,56,64,400,728,736,792,796,800 => use-after-poison
// run: downward 200 0,400,796,800 => use-after-poison
// run: inclusive 200 0,400,796,800,804 => use-after-poison
// run: cursor 200 0,400,796,800 => use-after-poison
// run: cursor_down 200 0,400,796,800 => use-after-poison
// run: bytes 201..208 200,201,204,207 => reported
// run: stencil 200 0,400,796,800 => use-after-poison
// run: invariant_address 0,200 0,8,12,16 => reported
// run: strided -3,0,1,3 0,1200,1992,2000,2792,2796,4384,4388 => reported
// run: short_of_end 200 0,1,4,400,799 => heap-buffer-overflow
// run: before_start 200 0,1,8 => heap-buffer-overflow
#include "forms.h"

#define SUM(type, size) type *p = holed(size, hole); long sum = 0

FORM(upward, n, hole) {
  SUM(int, 1000);
  for (int i = 0; i < n; i++) sum += p[i]; // covered: loops
  return sum;
}

FORM(downward, n, hole) {
  SUM(int, 1000);
  for (long i = n - 1; i >= 0; i--) sum += p[i]; // covered: loops
  return sum;
}

FORM(inclusive, n, hole) {
  SUM(int, 1000);
  for (long i = 0; i <= n; i++) sum += p[i]; // covered: loops
  return sum;
}

FORM(cursor, n, hole) {
  SUM(int, 1000);
  for (int *end = p + n; p < end; p++) sum += *p; // covered: loops
  return sum;
}

FORM(cursor_down, n, hole) {
  SUM(int, 1000);
  for (int *q = p + n; q > p;) sum += *--q; // covered: loops
  return sum;
}

FORM(bytes, n, hole) {
  SUM(char, 1000);
  for (long i = 3; i < n; i++) sum += p[i]; // covered: loops
  return sum;
}

FORM(stencil, n, hole) {
  SUM(int, 1000);
  int *out = block(1000);
  for (long i = 1; i < n - 1; i++) out[i] = p[i - 1] + p[i + 1]; // covered: loops
  return checksum(out, 1000);
}

FORM(invariant_address, n, hole) {
  SUM(int, 24);
  char *out = block(1000);
  for (long i = 0; i < n; i++) out[i] = p[3] + i; // covered: loops
  return checksum(out, 1000);
}

FORM(strided, stride, hole) {
  SUM(int, 5000);
  long n = checksum(p + 1100, 0) + 200;
  for (long i = 0; i < n; i++) sum += p[(stride < 0 ? 700 : 500) + i * stride]; // covered|kept
  return sum;
}

FORM(short_of_end, n, missing) {
  int *p = block(n * 4 - missing);
  for (long i = 0; i < n; i++) p[i] = i; // covered: loops
  return checksum(p, n * 4 - missing);
}

FORM(before_start, n, early) {
  char *p = (char *)block(n) - early;
  for (long i = n; i-- > 0;) p[i] = i; // covered: loops
  return checksum(p + early, n - early);
}
