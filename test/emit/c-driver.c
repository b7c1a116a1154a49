/* Plays bursts through the C model of a design called "bank". Each is "route length count" and that many values:
 * samples in decimal, bands as hexadecimal limbs, least first. Buffers have their exact sizes, for the sanitizers. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bank_model.h"

enum { BAND_LIMBS = sizeof(bank_band_t) / 4 };

int main(void) {
  int undoes;
  size_t length, places;
  printf("%d\n", BAND_LIMBS);
  while (scanf("%d %zu %zu", &undoes, &length, &places) == 3) {
    int64_t *samples = malloc(length * sizeof *samples);
    bank_band_t *bands = malloc(places * sizeof *bands);
    uint32_t limbs[BAND_LIMBS];
    for (size_t i = 0; i < (undoes ? places : length); i++) {
      for (int k = 0; undoes && k < BAND_LIMBS; k++)
        if (scanf("%" SCNx32, &limbs[k]) != 1) return 1;
      if (undoes) memcpy(&bands[i], limbs, sizeof limbs);
      else if (scanf("%" SCNd64, &samples[i]) != 1) return 1;
    }
#ifdef BANK_PLACES
    bank_word_t *work = malloc(length * sizeof *work);
    if (places != BANK_PLACES(length)) return 1;
    if (undoes) bank_synthesis(bands, length, samples, work);
    else bank_analysis(samples, length, bands, work);
    free(work);
#else
    static bank_analysis_t analysis;
    static bank_synthesis_t synthesis;
    bank_analysis_reset(&analysis);
    bank_synthesis_reset(&synthesis);
    /* So that the indices wrap within the burst. */
    analysis.block = synthesis.block = UINT32_MAX - 5;
    for (size_t i = 0; i < length; i += BANK_BLOCK) {
      if (undoes) bank_synthesis(&synthesis, bands + i, samples + i);
      else bank_analysis(&analysis, samples + i, bands + i);
    }
#endif
    for (size_t i = 0; i < (undoes ? length : places); i++) {
      if (undoes) printf(" %" PRId64, samples[i]);
      else memcpy(limbs, &bands[i], sizeof limbs);
      for (int k = 0; !undoes && k < BAND_LIMBS; k++) printf(" %" PRIx32, limbs[k]);
    }
    printf("\n");
    free(samples);
    free(bands);
  }
  return 0;
}
