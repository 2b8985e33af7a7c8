# Every target works in a virtual environment of its own, which the first one makes. `make help` lists them.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
PY = $(BIN)/python
CORE = $(shell find core_c/include core_c/src bindings/glue -type f) bindings/build_core.py setup.py

.PHONY: help demo test lint install clean

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' $(MAKEFILE_LIST) | awk -F'|' '{ printf "%-20s %s\n", $$1, $$2 }'

demo: $(VENV)/.core ## install, then analyse a synthetic recording into build/demo
	$(BIN)/uncuff demo --keep build/demo

test: install ## install, then run the tests; those that need a missing tool or UNCUFF_DATA are listed as skipped
	$(PY) -m pytest -n auto --dist worksteal --timeout 400 $(ARGS)

lint: install lint-c typecheck-firmware ## check style and types
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

install: $(VENV)/.tools ## install the package, editable, with what tests and checks need

clean: ## remove what was built, but not the virtual environment
	rm -rf build dist typings bindings/uncuff/*.so $(VENV)/.core

$(PY):
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: pyproject.toml $(CORE) | $(PY)
	$(PY) -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.tools: pyproject.toml | $(VENV)/.core
	$(PY) -m pip install --quiet --disable-pip-version-check --editable ".[test,lint]"
	@touch $@

include make/*.mk
