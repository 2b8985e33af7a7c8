# The C engine as a native MicroPython module (docs/board.md):
#     make -f path/to/this/Makefile MPY_DIR=/path/to/micropython ARCH=armv6m
# It writes uncuff_native.mpy, and a build folder, where make runs.

HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
ROOT := $(HERE)/../../..

ifeq ($(wildcard $(MPY_DIR)/py/dynruntime.mk),)
$(error set MPY_DIR to a source tree of the MicroPython release that the board runs)
endif

ARCH ?= armv6m
MOD = uncuff_native
VERSION := $(shell sed -n 's/^VERSION = //p' $(ROOT)/bindings/uncuff/_version.py)
# MicroPython's linker drops no unused file, so the ones that the streaming engine never calls stay out.
UNUSED = block.c commands.c protocol.c session.c transit.c
SRC = glue.c engine_class.py $(filter-out $(UNUSED),$(notdir $(wildcard $(ROOT)/core_c/src/*.c)))
CFLAGS += -I$(ROOT)/core_c/include -ffreestanding -DUNCUFF_VERSION='$(VERSION)'
LINK_RUNTIME = 1

vpath %.c $(HERE) $(ROOT)/core_c/src
vpath %.py $(HERE)
vpath Makefile $(HERE)

include $(MPY_DIR)/py/dynruntime.mk

MPY_CROSS = $(PYTHON) -m mpy_cross
$(SRC_O): $(wildcard $(ROOT)/core_c/src/*.h $(ROOT)/core_c/include/*.h $(ROOT)/core_c/include/*/*.h)
$(BUILD)/glue.o: $(ROOT)/bindings/uncuff/_version.py
