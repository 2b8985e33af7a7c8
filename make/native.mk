.PHONY: native

ARCH ?= armv6m

native: install ## build uncuff_native.mpy: make native MPY_DIR=/path/to/micropython ARCH=armv6m
	mkdir -p build/native/$(ARCH)
	$(MAKE) -C build/native/$(ARCH) -f ../../../firmware_sim/micropython/uncuff_native/Makefile \
		MPY_DIR=$(abspath $(MPY_DIR)) ARCH=$(ARCH) PYTHON=$(abspath $(PY))
