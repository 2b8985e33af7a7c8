/* Written by tools/generate.py. */
#ifndef UNCUFF_TABLES_H
#define UNCUFF_TABLES_H

#include <stdint.h>

/* 4096 sin(2 pi i / 32), for a turn and a quarter so that the cosine is 8 entries on */
#define UCF_SINE_SIZE 40
extern const int16_t ucf_sine[UCF_SINE_SIZE];

/* atan(2^-i), in 2^-18 turn */
#define UCF_ARCTANGENT_SIZE 14
extern const uint16_t ucf_arctangent[UCF_ARCTANGENT_SIZE];

#endif
