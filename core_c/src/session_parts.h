/* What commands.c uses of session.c. */
#ifndef UNCUFF_SESSION_PARTS_H
#define UNCUFF_SESSION_PARTS_H

#include "uncuff/session.h"

/* Counts of beats, samples and damaged lines wrap at 2^28. */
#define UCF_NUMBER_MASK INT32_C(0xFFFFFFF)

/* The length of a struct of int32_t, taken as an array. */
#define UCF_FIELDS_OF(type) ((int)(sizeof(type) / sizeof(int32_t)))

/* Starts a fresh engine, and numbers beats and samples from 0 again. */
ucf_status ucf_session_start(ucf_session *session, const ucf_config *config);

void ucf_session_send_beat(ucf_session *session, int32_t ticks);
void ucf_session_send_answer(ucf_session *session);

#endif
