// Where an index wraps, or a bound or a pointer is absurd, the test fails without a fault of its own.
// verdicts: -O1
// options: --disable=neighbours
// run: unsigned_index 200 0,100 => clean
// run: unsigned_index 200 -100,-1 => SEGV
// run: byte_index 100,156,157,300 0,100 => heap-buffer-overflow
// run: signed_byte_index 100,128,129 0 => heap-buffer-overflow
// run: huge_bound 0x1000,0x40000000,0x4000000000000001,0x7fffffffffffffff 0 => heap-buffer-overflow
// run: huge_stride 0x4000000000000000,0x2000000000000000,-0x4000000000000000 201 => SEGV
// run: skips_its_bound 200,201 0
// run: never_followed 0,8,0x7fff7f00,0x7fff8000,0x100000000000,0x7fffffffff00,0x800000000000,-8 200 => clean
// run: leaves_early 0x10000000,0x7fffffffffffffff 0,100,199,200 => heap-buffer-overflow
// run: aborts_early 0x10000000 100 => clean
#include "forms.h"

FORM(unsigned_index, n, start) {
  char *p = (char *)block(1000) + 500;
  long sum = 0;
  for (unsigned i = 0; i < (unsigned)n; i++) sum += p[(unsigned)start + i]; // covered: loops
  return sum;
}

// Were the index not to wrap, it would stay within the block.
FORM(byte_index, n, start) {
  char *p = (char *)block(1000) - start;
  long sum = 0;
  for (long i = 0; i < n; i++) sum += p[(unsigned char)(start + i)]; // covered|kept
  return sum;
}

FORM(signed_byte_index, n, b) {
  char *p = (char *)block(1000) + 120;
  long sum = 0;
  for (long i = 0; i < n; i++) sum += p[(signed char)i]; // covered|kept
  return sum;
}

FORM(huge_bound, n, b) {
  int *p = block(800);
  long sum = 0;
  for (long i = 0; i < n; i++) sum += p[i]; // covered: loops
  return sum;
}

FORM(huge_stride, stride, n) {
  char *p = block(800);
  long sum = 0;
  for (unsigned long i = 0; i < n; i++) sum += p[i * stride]; // covered|kept
  return sum;
}

// Clang 22 takes it that this loop ends, and at -O2 it then has no fault.
FORM(skips_its_bound, n, b) {
  char *p = block(208);
  long sum = 0;
  for (unsigned long i = 0; i != n; i += 2) sum += p[i]; // covered|kept
  return sum;
}

FORM(never_followed, address, n) {
  int *wanted = block(n * 4), *wild = (int *)address;
  for (long i = 0; i < n; i++)
    if (wanted[i] > 7) // covered: loops
      wild[i] = i; // covered: loops
  return 0;
}

FORM(leaves_early, n, at) {
  char *p = block(200);
  if (at < 200) p[at] = 99;
  long i = 0;
  while (i < n && p[i] != 99) i++; // covered|kept
  return i;
}

FORM(aborts_early, n, at) {
  char *p = block(200);
  p[at] = 99;
  for (long i = 0; i < n; i++)
    if (p[i] == 99) _exit(0); // covered|kept
  return 1;
}
