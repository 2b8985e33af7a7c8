#include "uncuff/sawtooth.h"

#include "fixed.h"

#define MEMORY_S 128
#define SLACK 128     /* 10 ms */
#define DEEPEST 320   /* 25 ms: no beat counts for more, so a fall takes two */
#define FALLEN 300    /* 23 ms */
#define BOTTOM (-170) /* the sawtooth just after a fall, from where it climbs 4 a second */
#define TOP 128

int32_t ucf_sawtooth_remove(ucf_sawtooth *self, int32_t pat) {
    if (self->level == 0) {
        self->level = pat;
    }
    const int32_t below = self->level - pat;
    self->level -= ucf_shr(below + 4, 3);
    self->fall = ucf_max(self->fall + ucf_min(below, DEEPEST) - SLACK, 0);
    if (self->fall > FALLEN) {
        self->left = MEMORY_S;
        self->level = pat;
        self->fall = 0;
    }
    return self->left == 0 ? pat : pat - ucf_min(BOTTOM + 4 * (MEMORY_S - self->left), TOP);
}
