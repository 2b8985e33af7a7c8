.PHONY: fuzz lint-c

FUZZ_SECONDS ?= 600

fuzz: install ## run each libFuzzer harness for FUZZ_SECONDS (600), keeping its corpus in build/fuzz
	FUZZ_SECONDS=$(FUZZ_SECONDS) $(PY) -m pytest -s tests/core_c/fuzz/test_fuzz.py

lint-c: install ## check all C and C++ with clang-format and clang-tidy
	$(PY) tools/lint_c.py
