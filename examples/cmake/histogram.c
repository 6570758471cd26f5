#include "histogram.h"

int commonest(const unsigned char *bytes, size_t length) {
  size_t counts[256] = {0};
  for (size_t i = 0; i < length; i++)
    counts[bytes[i]]++;

  int best = 0;
  for (int byte = 1; byte < 256; byte++)
    if (counts[byte] > counts[best])
      best = byte;
  return best;
}
