"""Calling other libraries on files that may be damaged."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from .._errors import InputError


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """A damaged file makes a library raise whatever its parser ran into. All of it means one thing."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except FileNotFoundError as error:
        raise InputError(f"its part {error.filename} is missing") from error
    except Exception as error:
        detail = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"{what} is damaged or cut short ({ascii(detail)[1:-1]})") from error
