// An element has what a loop stored, if the loop stored that element and nothing else has written to the array.
// verdicts: -O0 -O1
// options: --disable=redundant,loops,windows,neighbours,intrinsics
// run: 0 20 => clean
// run: 1 20 => global-buffer-overflow
// run: 2 20 => global-buffer-overflow
// run: 3 20 => global-buffer-overflow
// run: 4 20 => global-buffer-overflow
// run: 5 20 => global-buffer-overflow
// run: 6 20 => global-buffer-overflow
// run: 7 20 => global-buffer-overflow
#include "trap.h"

int weights[10] = {1};
unsigned picks[32];

#define BEGIN(name) OPAQUE long name(unsigned n, unsigned *out) { long sum = 0; if (n < 2 || n > 31) return 0;
#define END return sum; }

BEGIN(safe)
  for (unsigned i = 0; i < n; i++) picks[i] = i * 7 % 10; // removed
  for (unsigned i = 0; i < n; i++) weights[picks[i]]++; // removed
END

BEGIN(too_large)
  for (unsigned i = 0; i < n; i++) picks[i] = i * 7 % 11; // removed
  for (unsigned i = 0; i < n; i++) sum += weights[picks[i]]; // removed, kept
END

BEGIN(one_more)
  for (unsigned i = 0; i < n; i++) picks[i] = i * 7 % 10; // removed
  for (unsigned i = 0; i < n; i++) sum += weights[picks[i + 1]]; // removed, kept
END

BEGIN(skipped)
  for (unsigned i = 0; i < n; i++) if (i != 5) picks[i] = i * 7 % 10; // removed
  for (unsigned i = 0; i < n; i++) sum += weights[picks[i]]; // removed, kept
END

BEGIN(left_early)
  for (unsigned i = 0; i < n && i * i != 25; i++) picks[i] = i * 7 % 10; // removed
  for (unsigned i = 0; i < n; i++) sum += weights[picks[i]]; // removed, kept
END

BEGIN(every_other)
  for (unsigned i = 0; i < 16; i++) picks[2 * i] = i * n % 10; // removed
  for (unsigned i = 0; i < 16; i++) sum += weights[picks[i]]; // removed, kept
END

BEGIN(overwritten)
  for (unsigned i = 0; i < n; i++) picks[i] = i * 7 % 10; // removed
  *out = 10;
  for (unsigned i = 0; i < n; i++) sum += weights[picks[i]]; // removed, kept
END

BEGIN(overwritten_meanwhile)
  for (unsigned i = 0; i < n; i++) picks[i] = i * 7 % 10; // removed
  for (unsigned i = 0; i < n; i++) sum += weights[picks[i]], picks[7] = 10; // removed, kept
END

long trap(long mode, long n) {
  for (int i = 0; i < 32; i++) picks[i] = 10; // removed
  switch (mode) {
    case 0: return safe(n, 0);
    case 1: return too_large(n, 0);
    case 2: return one_more(n, 0);
    case 3: return skipped(n, 0);
    case 4: return left_early(n, 0);
    case 5: return every_other(n, 0);
    case 6: return overwritten(n, picks + 3);
    default: return overwritten_meanwhile(n, 0);
  }
}
