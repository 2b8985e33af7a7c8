"""What a test needs beyond Python. Missing means a skip on a user's machine and a failure in CI."""

import importlib.util
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def missing(reason):
    if os.environ.get("CI"):
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


def data(name):
    """The path of a data set, or of a file in one, under UNCUFF_DATA."""
    folder = os.environ.get("UNCUFF_DATA")
    if not folder or not (Path(folder) / Path(name).parts[0]).exists():
        missing(f"needs the {Path(name).parts[0]} recordings: set UNCUFF_DATA")
    return Path(folder) / name


def tool(name):
    """The path of a program."""
    return shutil.which(name) or missing(f"needs {name} on the PATH")


def module(name):
    if importlib.util.find_spec(name) is None:
        missing(f"needs the Python package {name}")
    return importlib.import_module(name)
