"""Pages in a real, headless Chromium."""

import os
from contextlib import contextmanager

from . import needs

FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--hide-scrollbars",
    "--window-size=1240,1500",
)
PATIENCE_S = 60


class Browser:
    def __init__(self, driver):
        self.driver = driver

    def run(self, script, *arguments):
        """The value of a script's `return`, awaited if it is a promise."""
        return self.driver.execute_script(script, *arguments)

    def open(self, path):
        """Load a page, wait for its plots, and fail on any error or blocked request."""
        self.driver.get(path.resolve().as_uri())
        self.run("return drawn")
        self.assert_quiet()

    def wait(self, condition):
        """Until a JavaScript expression is true."""
        from selenium.webdriver.support.wait import WebDriverWait

        WebDriverWait(self.driver, PATIENCE_S, 0.05).until(
            lambda _: self.run(f"return {condition}"), condition
        )

    def assert_quiet(self):
        assert [
            entry["message"] for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"
        ] == []

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
        )


@contextmanager
def chromium():
    needs.module("selenium")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = needs.tool("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium has no sandbox for root
    for flag in (*FLAGS, *["--no-sandbox"] * as_root):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(needs.tool("chromedriver"))) as driver:
        driver.set_script_timeout(PATIENCE_S)
        yield Browser(driver)
