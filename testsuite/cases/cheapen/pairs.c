// The two guards of an under-aligned access share one look at the shadow, and still test just its two ends, in order.
// verdicts: -O1
// run: packed4 0..16 -1,8,11,16 => use-after-poison
// run: packed8 0..24 -1,8,13,16 => use-after-poison
// run: vector16 0..24 16,21 => use-after-poison
// run: vector32 0..9,31..40 0,16,32,37 => use-after-poison
// run: skips_the_middle 1..7 8 => clean
// run: at_the_end 0..9 8..17 => reported
// run: in_a_loops_copy 1..3 -1,0,7,8,16,24,31 => use-after-poison
// run: registers_survive 0..3 12..16 => clean
#include "forms.h"

typedef int __attribute__((aligned(1))) int1;
typedef long __attribute__((aligned(1))) long1;
typedef long __attribute__((vector_size(16), aligned(1))) two;
typedef long __attribute__((vector_size(32), aligned(1))) four;

#define AT(type) (*(volatile type *)((char *)holed(96, hole) + offset))

FORM(packed4, offset, hole) { return AT(int1); }
FORM(packed8, offset, hole) { return AT(long1) = 1; }
FORM(vector16, offset, hole) { two all = AT(two); return all[1]; }
FORM(vector32, offset, hole) { four all = AT(four); return all[3]; }
FORM(skips_the_middle, offset, hole) { two all = AT(two); return all[0]; }
FORM(at_the_end, offset, size) { return *(volatile long1 *)((char *)block(size) + offset); }

FORM(in_a_loops_copy, n, hole) {
  long1 *p = (long1 *)((char *)holed(96, hole) + 3);
  long sum = 0;
  for (long i = 0; i < n; i++) sum ^= p[i]; // covered: loops
  return sum;
}

// The granule after the access is poisoned, so the pair takes its slow path and comes back.
FORM(registers_survive, offset, size) {
  char *p = (char *)block(size) + offset;
  long a = size * 3, b = a * a, c = b ^ size, d = c * 7, e = d + b, f = e * a, g = f - c, h = g * g, i = h ^ d;
  __asm__("" : "+a"(a), "+c"(b), "+r"(c), "+r"(d), "+r"(e), "+r"(f), "+r"(g), "+r"(h), "+r"(i));
  long seen = *(volatile long1 *)p;
  __asm__("" : "+a"(a), "+c"(b) : "r"(seen));
  return seen + a + b * c + d + e * f + g + h * i;
}
