/* Blurs an image and finds its commonest shade. `image --overflow` asks the blur for one row too many. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters.h"

enum { WIDTH = 640, HEIGHT = 480, ROUNDS = 150 };

int main(int argc, char **argv) {
  int extra_rows = argc > 1 && strcmp(argv[1], "--overflow") == 0;
  float *image = noise(WIDTH, HEIGHT), *spare = noise(WIDTH, HEIGHT);
  if (!image || !spare) return 1;
  for (int round = 0; round < ROUNDS; round++) {
    blur(spare, image, WIDTH, HEIGHT);
    blur(image, spare, WIDTH, HEIGHT + (round == ROUNDS - 1 ? extra_rows : 0));
  }
  printf("commonest shade: %d\n", commonest_shade(image, WIDTH * HEIGHT));
  free(image);
  free(spare);
}
