// The optimizer splits a loop into a vector body, an unrolled one and remainders. Each ends where its test says.
// verdicts: -O2
// run: add_words 0..140 0 => clean
// run: add_words 129..136,143,144,159,160 1 => heap-buffer-overflow
// run: add_words 256 4,36,500,1020 => heap-buffer-overflow
// run: add_bytes 0..300 0 => clean
// run: add_bytes 1024..1026,1031..1033,1055..1057 1 => heap-buffer-overflow
// run: reverse 256,259 0,1,16,32,500,1020 => heap-buffer-overflow
// run: chain 200..204 0,1,400 => heap-buffer-overflow
#include "forms.h"

FORM(add_words, n, missing) {
  int *p = block(n * 4), *q = block(n * 4 - missing);
  for (int i = 0; i < (int)n; i++) p[i] += q[i]; // covered: loops, removed|covered|kept
  return checksum(p, n * 4);
}

FORM(add_bytes, n, missing) {
  char *p = block(n + 3 - missing);
  for (long i = 0; i < n; i++) p[i + 3] += 5; // covered: loops, removed|covered|kept
  return checksum(p, n);
}

FORM(reverse, n, missing) {
  int *p = block(n * 4), *q = (int *)((char *)block(n * 4) - missing);
  for (long i = 0; i < n; i++) p[i] = q[n - 1 - i]; // covered: loops, removed|covered|kept
  return checksum(p, n * 4);
}

FORM(chain, n, missing) {
  unsigned *p = block(n * 4 - missing), hash = 0;
  for (long i = 0; i < n; i++) hash = hash * 31 ^ p[i]; // covered: loops, removed|covered|kept
  return hash;
}
