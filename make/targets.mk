.PHONY: arduino firmware

arduino: install ## build the Arduino and PlatformIO library, dist/uncuff-arduino.zip
	$(PY) tools/package.py arduino dist

firmware: install ## build the replay firmware for all four targets into dist/ (needs the cross compilers)
	$(PY) tools/package.py firmware dist
