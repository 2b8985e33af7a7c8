"""The four papers, repeated on real recordings. Each module's `study` returns Findings."""

import importlib.util

from .._errors import InputError


def require_extra(*modules: str) -> None:
    """Stop with the command that installs the optional `study` extra if one of `modules` is missing."""
    missing = [name for name in modules if importlib.util.find_spec(name) is None]
    if missing:
        raise InputError(
            f"this study needs {' and '.join(missing)} from the optional study extra: "
            'run pip install ".[study]" in the uncuff source folder'
        )
