#ifndef UNCUFF_WEIGHTS_H
#define UNCUFF_WEIGHTS_H

#include <stdint.h>

extern const int16_t ucf_population_slope[8];

#endif
