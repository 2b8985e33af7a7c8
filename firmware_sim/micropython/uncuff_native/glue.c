/* The engine's functions for MicroPython. Each takes the state as a bytearray, which engine_class.py owns. */
#include "py/dynruntime.h"

#include "uncuff.h"

/* The largest small integer of a 32-bit MicroPython. */
#define LARGEST 1073741823L

static void *memory(mp_obj_t buffer, size_t size) {
    mp_buffer_info_t info;
    mp_get_buffer_raise(buffer, &info, MP_BUFFER_WRITE);
    if (info.len != size) {
        mp_raise_ValueError(MP_ERROR_TEXT("uncuff_native and uncuff_ref are of different releases"));
    }
    return info.buf;
}

/* Saturates, because a cast could turn a huge value into a plausible one. */
static int32_t integer(mp_obj_t value) {
    mp_int_t small = MP_OBJ_SMALL_INT_VALUE(value);
    if (mp_obj_is_small_int(value) && small >= -LARGEST && small <= LARGEST) {
        return (int32_t)small;
    }
    if (mp_obj_is_true(mp_binary_op(MP_BINARY_OP_MORE, value, MP_OBJ_NEW_SMALL_INT(LARGEST)))) {
        return LARGEST;
    }
    if (mp_obj_is_true(mp_binary_op(MP_BINARY_OP_LESS, value, MP_OBJ_NEW_SMALL_INT(-LARGEST)))) {
        return -LARGEST;
    }
    return (int32_t)mp_obj_get_int(value);
}

#define ENGINE(state) ((ucf_engine *)memory(state, sizeof(ucf_engine)))
#define BEAT(record) ((ucf_beat *)memory(record, sizeof(ucf_beat)))

static mp_obj_t init(mp_obj_t state, mp_obj_t settings) {
    ucf_config config;
    for (size_t index = 0; index < sizeof config / sizeof(int32_t); index++) {
        mp_obj_t value = mp_obj_subscr(settings, MP_OBJ_NEW_SMALL_INT(index), MP_OBJ_SENTINEL);
        ((int32_t *)&config)[index] = integer(value);
    }
    return mp_obj_new_int(ucf_init(ENGINE(state), &config));
}
static MP_DEFINE_CONST_FUN_OBJ_2(init_object, init);

static mp_obj_t push_ppg(size_t count, const mp_obj_t *given) {
    (void)count;
    return mp_obj_new_bool(
        ucf_push_ppg(ENGINE(given[0]), integer(given[1]), integer(given[2]), BEAT(given[3])));
}
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(push_ppg_object, 4, 4, push_ppg);

static mp_obj_t push_ecg(mp_obj_t state, mp_obj_t ecg) {
    ucf_push_ecg(ENGINE(state), integer(ecg));
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_2(push_ecg_object, push_ecg);

static mp_obj_t finish(mp_obj_t state, mp_obj_t record) {
    return mp_obj_new_bool(ucf_finish(ENGINE(state), BEAT(record)));
}
static MP_DEFINE_CONST_FUN_OBJ_2(finish_object, finish);

static mp_obj_t signal_flags(mp_obj_t state) {
    return mp_obj_new_int(ucf_signal(ENGINE(state)));
}
static MP_DEFINE_CONST_FUN_OBJ_1(signal_object, signal_flags);

static mp_obj_t cuff(mp_obj_t state, mp_obj_t sbp, mp_obj_t dbp) {
    return mp_obj_new_int(ucf_cuff(ENGINE(state), integer(sbp), integer(dbp)));
}
static MP_DEFINE_CONST_FUN_OBJ_3(cuff_object, cuff);

static mp_obj_t undo_cuff(mp_obj_t state) {
    return mp_obj_new_int(ucf_undo_cuff(ENGINE(state)));
}
static MP_DEFINE_CONST_FUN_OBJ_1(undo_cuff_object, undo_cuff);

static mp_obj_t save(mp_obj_t state) {
    uint8_t blob[UCF_BLOB_SIZE];
    ucf_save_calibration(ENGINE(state), blob);
    return mp_obj_new_bytes(blob, sizeof blob);
}
static MP_DEFINE_CONST_FUN_OBJ_1(save_object, save);

static mp_obj_t load(mp_obj_t state, mp_obj_t blob, mp_obj_t elapsed_s) {
    mp_buffer_info_t info;
    mp_get_buffer_raise(blob, &info, MP_BUFFER_READ);
    return mp_obj_new_int(ucf_load_calibration(ENGINE(state), info.buf, info.len, integer(elapsed_s)));
}
static MP_DEFINE_CONST_FUN_OBJ_3(load_object, load);

mp_obj_t mpy_init(mp_obj_fun_bc_t *self, size_t n_args, size_t n_kw, mp_obj_t *args) {
    MP_DYNRUNTIME_INIT_ENTRY
    mp_store_global(MP_QSTR_VERSION, mp_obj_new_str(UNCUFF_VERSION, sizeof UNCUFF_VERSION - 1));
    mp_store_global(MP_QSTR__STATE_SIZE, MP_OBJ_NEW_SMALL_INT(sizeof(ucf_engine)));
    mp_store_global(MP_QSTR__init, MP_OBJ_FROM_PTR(&init_object));
    mp_store_global(MP_QSTR__push_ppg, MP_OBJ_FROM_PTR(&push_ppg_object));
    mp_store_global(MP_QSTR__push_ecg, MP_OBJ_FROM_PTR(&push_ecg_object));
    mp_store_global(MP_QSTR__finish, MP_OBJ_FROM_PTR(&finish_object));
    mp_store_global(MP_QSTR__signal, MP_OBJ_FROM_PTR(&signal_object));
    mp_store_global(MP_QSTR__cuff, MP_OBJ_FROM_PTR(&cuff_object));
    mp_store_global(MP_QSTR__undo_cuff, MP_OBJ_FROM_PTR(&undo_cuff_object));
    mp_store_global(MP_QSTR__save, MP_OBJ_FROM_PTR(&save_object));
    mp_store_global(MP_QSTR__load, MP_OBJ_FROM_PTR(&load_object));
    MP_DYNRUNTIME_INIT_EXIT
}
