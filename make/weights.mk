.PHONY: weights cross-validate

weights: install ## refit the pressure weights on UNCUFF_DATA/bp-uci, for C and the reference
	$(PY) -m tools.fit_weights $(UNCUFF_DATA)/bp-uci

cross-validate: install ## the pressure estimator's errors on patients left out of the fit
	$(PY) -m tools.fit_weights $(UNCUFF_DATA)/bp-uci --cross-validate
