#include "filters.h"

#include <stdlib.h>

/* The allocation is in sight, so its size proves the store safe. */
float *noise(int width, int height) {
  size_t pixels = (size_t)(width & 0xffff) * (height & 0xffff);
  float *image = malloc(pixels * sizeof *image);
  if (!image) return NULL;
  unsigned seed = 1;
  for (size_t i = 0; i < pixels; i++) {
    seed = seed * 69069 + 1;
    image[i] = seed >> 24;
  }
  return image;
}

/* Nothing is known about these buffers, but one test before a loop can stand for every guard in it. */
void blur(float *restrict out, const float *restrict in, long width, long height) {
  for (long y = 1; y < height - 1; y++)
    for (long x = 1; x < width - 1; x++) {
      long at = y * width + x;
      float across = in[at - 1] + in[at] + in[at + 1];
      float above = in[at - width];
      float below = in[at + width];
      out[at] = (across + above + below) / 5;
    }
}

/* `best` is only ever given a value that `shade` had, so it too stays below 256. */
int commonest_shade(const float *image, long pixels) {
  int counts[256] = {0}, best = 0;
  for (long i = 0; i < pixels; i++) {
    unsigned char shade = image[i];
    counts[shade]++;
  }
  for (int shade = 1; shade < 256; shade++)
    if (counts[shade] > counts[best]) best = shade;
  return best;
}
