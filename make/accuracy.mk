.PHONY: accuracy

accuracy: install-bench ## score beat detection beside other libraries, on the recordings in UNCUFF_DATA
	$(PY) -m tools.accuracy score $(ARGS)
