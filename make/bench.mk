.PHONY: bench bench-page bench-host cost install-bench

BENCHMARKS = PYTHONPATH=tests $(PY) -m benchmarks

install-bench: install
	$(PY) -m pip install --quiet --editable ".[bench]"

bench: cost bench-host ## run every benchmark

cost: install ## count instructions and bytes on Cortex-M0; ARGS="--profile --target all" for more
	$(BENCHMARKS).cost $(ARGS)

bench-host: install-bench ## time the engine on this machine, beside NeuroKit2 and SleepECG
	$(BENCHMARKS).host $(ARGS)

bench-page: install-bench ## measure again and rewrite the tables of docs/benchmarks.md
	$(BENCHMARKS).cost --write
	$(BENCHMARKS).host --write
