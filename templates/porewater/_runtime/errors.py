"""The library's errors and warnings."""

import sys
import warnings
from types import FrameType

_PACKAGE = __name__.rsplit(".", 2)[0]


class DomainError(ValueError):
    """An argument is physically impossible, or outside what the formula is defined for."""

    __module__ = _PACKAGE


class ValidityWarning(UserWarning):
    """The arguments are possible, but outside the range in which the model is known to hold."""

    __module__ = _PACKAGE


class ConvergenceError(ArithmeticError):
    """A root or an integral did not reach full accuracy, so no value is given."""

    __module__ = _PACKAGE


def warn_of_validity(message: str) -> None:
    """Warn at the caller's own line, however deep in the library this is."""
    level = 1
    frame: FrameType | None = sys._getframe()
    # np.errstate, as a decorator, puts a frame of its own among the library's.
    while frame and frame.f_globals.get("__name__", "").startswith((f"{_PACKAGE}.", "numpy.")):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, ValidityWarning, stacklevel=level)
