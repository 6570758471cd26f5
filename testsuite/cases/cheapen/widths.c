// A guard in its cheaper form fires on the same bytes as ASan's own, for each width and place in a granule.
// verdicts: -O1
// options: --disable=neighbours
// run: load1 3..5 4 => heap-buffer-overflow
// run: load1 7,8 8 => heap-buffer-overflow
// run: store2 3,4,7 4,5,8 => heap-buffer-overflow
// run: load4 0,1,4,5 4,5,7,8 => heap-buffer-overflow
// run: store8 0,1 7,8 => heap-buffer-overflow
// run: load16 0,8 8,15,16,24 => heap-buffer-overflow
// run: store10 0,6,7 15,16 => reported
// run: displaced 0 41..44 => heap-buffer-overflow
// run: far_displaced 0 3,4 => heap-buffer-overflow
// run: registers_survive 0 4..8 => clean
#include "forms.h"

typedef long __attribute__((vector_size(16), aligned(8))) pair;
typedef long double __attribute__((aligned(1))) extended;

#define AT(type) (*(volatile type *)((char *)block(size) + offset))

FORM(load1, offset, size) { return AT(char); }
FORM(store2, offset, size) { return AT(short) = 1; }
FORM(load4, offset, size) { return AT(int) & 0xff; }
FORM(store8, offset, size) { return AT(long) = 1; }
FORM(load16, offset, size) { pair both = AT(pair); return both[0]; }
FORM(store10, offset, size) { return AT(extended) = 1; }

FORM(displaced, offset, size) { return (&AT(int))[10]; }

// This offset does not fit an instruction's displacement.
FORM(far_displaced, offset, size) {
  char *p = (char *)block(size) - 0x180000000;
  KEEP(p);
  __asm__("" : "+r"(p));
  return *(volatile int *)(p + 0x180000000);
}

// In a partly addressable granule the guard takes its slow path and comes back.
FORM(registers_survive, offset, size) {
  volatile char *p = block(size);
  long a = size * 3, b = a * a, c = b ^ size, d = c * 7, e = d + b, f = e * a, g = f - c, h = g * g, i = h ^ d;
  __asm__("" : "+r"(a), "+r"(b), "+r"(c), "+r"(d), "+r"(e), "+r"(f), "+r"(g), "+r"(h), "+r"(i));
  int less = a < b;
  p[3] = less;
  return (less ? a : b) + c * p[0] + d + e * f + g + h * i;
}
