"""The one exception that bad input raises."""


class InputError(ValueError):
    """Samples, settings, a file or a port that uncuff cannot use. The message names the cause."""
