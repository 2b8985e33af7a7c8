"""Compares a C struct with the reference object of the same shape, field by field."""

from uncuff._core import ffi


def differences(native, reference, path=""):
    """Yield (path, C value, reference value) for each integer that differs, in the struct's order."""
    if not isinstance(native, ffi.CData):
        if native != reference:
            yield path, native, reference
        return
    kind = ffi.typeof(native)
    if kind.kind == "pointer":
        yield from differences(native[0], reference, path)
    elif kind.kind == "struct":
        for name, _ in kind.fields:
            yield from differences(getattr(native, name), getattr(reference, name), f"{path}.{name}")
    elif kind.item.kind != "primitive" or list(native) != list(reference):
        for index, pair in enumerate(zip(native, reference, strict=True)):
            yield from differences(*pair, f"{path}[{index}]")


def assert_same(native, reference, when=""):
    for path, ours, theirs in differences(native, reference):
        raise AssertionError(f"{path.lstrip('.')} differs {when}: C has {ours}, the reference {theirs}")
