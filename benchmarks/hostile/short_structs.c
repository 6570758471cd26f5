/* Nodes allocated only as far as the fields their kind uses, so a test of the whole struct fails on most. */
#include "hostile.h"

#include <stddef.h>

struct node {
  char kind, flags;
  short depth;
  int value, weight;
  long left, right;
};

ELSEWHERE long weigh(struct node *node) {
  long sum = node->flags + node->depth + node->value++;
  if (node->kind > 0) sum += node->weight;
  if (node->kind > 1) sum += node->left++ + node->right;
  return sum;
}

int main(void) {
  enum { NODES = 64 };
  static const size_t sizes[] = {offsetof(struct node, weight), offsetof(struct node, weight) + 4, sizeof(struct node)};
  struct node *nodes[NODES];
  for (int i = 0; i < NODES; i++) {
    int kind = i % 16 ? i % 2 : 2;
    nodes[i] = calloc(sizes[kind], 1);
    nodes[i]->kind = kind;
  }
  long sum = 0;
  for (int round = 0; round < 1000000; round++)
    for (int i = 0; i < NODES; i++) sum += weigh(nodes[i]);
  printf("%ld\n", sum);
  for (int i = 0; i < NODES; i++) free(nodes[i]);
}
