.PHONY: accuracy picture

accuracy: install-bench ## score beat detection beside other libraries, on the recordings in UNCUFF_DATA
	$(PY) -m tools.accuracy score $(ARGS)

picture: install demo ## draw docs/report.png from the demo's report, with Chromium
	PYTHONPATH=tests $(PY) -m support.picture build/demo/synthetic-report.html docs/report.png
