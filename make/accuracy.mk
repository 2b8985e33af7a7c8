.PHONY: accuracy

accuracy: install ## score beat detection beside other libraries, on the recordings in UNCUFF_DATA
	$(PY) -m pip install --quiet --editable ".[bench]"
	$(PY) -m tools.accuracy score $(ARGS)
