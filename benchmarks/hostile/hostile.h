/* Each of these programs has a shape on which a wide or hoisted test costs more than the guards it stands for. */
#include "input.h"

/* The function is compiled as if its callers were in another file. */
#define ELSEWHERE __attribute__((noinline, weak))
