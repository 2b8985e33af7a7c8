#include "weights.h"

const int16_t ucf_population_slope[8] = {-1600, -800, -500, -250, 0, 0, 2048, 1024};
