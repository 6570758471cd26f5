/* A libFuzzer target: LZ4 must survive any input as a block, and give back any input that it compressed. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "lz4.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0) return 0;
  int capacity = LZ4_compressBound(size);
  char *packed = malloc(capacity), *back = malloc(size);
  LZ4_decompress_safe((const char *)data, back, size, size);
  int length = LZ4_compress_default((const char *)data, packed, size, capacity);
  if (LZ4_decompress_safe(packed, back, length, size) != (int)size || memcmp(back, data, size) != 0) abort();
  free(packed);
  free(back);
  return 0;
}
