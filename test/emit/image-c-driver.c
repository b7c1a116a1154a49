/* Reads requests of "undoes, size, samples", and prints the frame that the C model makes of each. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "bank_model.h"

int main(void) {
  int undoes;
  while (scanf("%d", &undoes) == 1) {
    size_t size[BANK_DIMENSIONS], count = 1;
    for (int a = 0; a < BANK_DIMENSIONS; count *= size[a++])
      if (scanf("%zu", &size[a]) != 1) return 1;
    int64_t *frame = malloc(count * sizeof *frame);
    int64_t *work = BANK_WORK_FRAMES ? malloc(BANK_WORK_FRAMES * count * sizeof *work) : NULL;
    for (size_t i = 0; i < count; i++)
      if (scanf("%" SCNd64, &frame[i]) != 1) return 1;
    (undoes ? bank_synthesis : bank_analysis)(frame, size, work);
    for (size_t i = 0; i < count; i++) printf(" %" PRId64, frame[i]);
    printf("\n");
    free(frame);
    free(work);
  }
  return 0;
}
