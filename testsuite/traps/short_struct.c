// A struct is allocated short; its last field is read only on request.
// run: 24 1 => clean
// run: 16 0 => clean
// run: 16 1 => heap-buffer-overflow
// run: 10 0 => heap-buffer-overflow
#include "trap.h"

struct header { long id; short kind; int flags; long payload; };
OPAQUE long describe(struct header *h, long full) {
  long sum = h->id + h->kind + h->flags;
  return full ? sum + h->payload : sum;
}
long trap(long a, long b) { return describe(calloc(a, 1), b); }
