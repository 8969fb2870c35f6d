"""One call on arrays: broadcasting, bounds, conditions and NaN."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np

from .arguments import Argument, Block, Condition, Result
from .blocks import blocks_of, everywhere, take
from .errors import DomainError
from .inputs import real_arrays

_SYMBOL = re.compile(r"\b[A-Za-z_]\w*\b(?!\()")


class Check(Protocol):
    """What a kernel tells of each of its conditions, before it computes anything that needs it."""

    def require(self, passed: Block, condition: str, reason: str) -> None:
        """Where it fails, the arguments are impossible."""

    def expect(self, passed: Block, condition: str, reason: str) -> None:
        """Where it fails, they are outside what the model is meant for."""


class _Formula(Protocol):
    name: str
    kernel: Callable[..., Any]
    arguments: Sequence[Argument]
    results: Sequence[Result]
    is_single: bool
    has_conditions: bool
    block_size: int

    def warn(self, condition: Condition, message: str) -> None: ...


class _Invalid(Exception):
    """Some points of a block fail a condition, or hold a NaN if there is no condition."""

    def __init__(self, passed: Block, condition: Condition | None, values: Sequence[Block]) -> None:
        self.passed, self.condition, self.values = passed, condition, values


class Call:
    """One call on arrays, worked block by block. It is the `Check` that its kernel is given."""

    def __init__(self, formula: _Formula, values: Sequence[Any], law: Any, *, raises: bool) -> None:
        self.formula, self.law, self.raises = formula, law, raises
        self.bounds = list(formula.arguments)
        if law is not None:
            values = (*values[:-1], *law.parameters)
            # They were checked when the law was made, but may be NaN.
            self.bounds += [Argument(name, "[-inf, inf]") for name in law.parameter_names]
        self.names = [argument.name for argument in self.bounds]
        self.arrays = real_arrays(dict(zip(self.names, values, strict=True)), law)
        try:
            self.shape = np.broadcast(*self.arrays).shape if self.arrays else ()
        except ValueError:
            pairs = zip(self.names, self.arrays, strict=True)
            shapes = ", ".join(f"{name} {array.shape}" for name, array in pairs if array.ndim)
            raise ValueError(f"{formula.name}: these shapes do not broadcast: {shapes}") from None
        self.warnings: dict[Condition, str] = {}

    def run(self) -> list[Any]:
        size = math.prod(self.shape)
        outputs = [np.empty(size) for _ in self.formula.results]
        for span, block in blocks_of(self.arrays, size, self.formula.block_size) if size else ():
            self._fill(outputs, span, block)
        for condition, message in self.warnings.items():
            self.formula.warn(condition, message)
        return [
            output.reshape(self.shape) if self.shape else float(output[0]) for output in outputs
        ]

    def _fill(self, outputs: Sequence[Block], span: slice, block: Sequence[Block]) -> None:
        """Evaluate a block, dropping the points that fail until the rest pass."""
        places: Any = span
        while True:
            try:
                results = self._evaluate(block, places)
            except _Invalid as invalid:
                if invalid.condition and self.raises:
                    raise DomainError(self._describe(invalid, places, "needs")) from None
                for output in outputs:
                    output[places] = np.nan
                places = _spelled_out(places)
                (kept,) = np.broadcast_to(invalid.passed, places.shape).nonzero()
                if not len(kept):
                    return
                places, block = places[kept], take(block, kept)
            else:
                for output, result in zip(outputs, results, strict=True):
                    output[places] = result
                return

    def _evaluate(self, block: Sequence[Block], places: Any) -> Sequence[Block]:
        formula, inputs = self.formula, list(block)
        if not all(map(Argument.admits_all, self.bounds, block)):
            raise self._out_of_bounds_or_nan(block)
        if self.law:
            count = len(formula.arguments)
            inputs[count:] = [type(self.law)(*block[count:])]
        self._block, self._places = block, places
        found = formula.kernel(*inputs, self) if formula.has_conditions else formula.kernel(*inputs)
        return list(map(self._bounded, formula.results, (found,) if formula.is_single else found))

    def _bounded(self, bounds: Result, values: Block) -> Block:
        """A result that is NaN, or impossible, is never returned as if it were an answer."""
        if bounds.admits_all(values := np.asarray(values, np.float64)):
            return values
        if not (passed := bounds.admits(values)).all():
            why = "the result would be outside its bounds, or has no value"
            condition = Condition(bounds.condition.text, why, (*self.names,))
            raise _Invalid(passed, condition, self._block)
        return np.clip(values, bounds.ends[0], bounds.ends[1])

    def _out_of_bounds_or_nan(self, block: Sequence[Block]) -> _Invalid:
        # An impossible value is reported even where another argument is NaN.
        for argument, values in zip(self.formula.arguments, block, strict=False):
            if not (passed := argument.admits(values) | np.isnan(values)).all():
                return _Invalid(passed, argument.condition, block)
        known = np.True_
        for values in block:
            known = known & ~np.isnan(values)
        return _Invalid(known, None, block)

    def require(self, passed: Block, condition: str, reason: str) -> None:
        if not everywhere(passed):
            raise _Invalid(passed, self._condition(condition, reason), self._block)

    def expect(self, passed: Block, condition: str, reason: str) -> None:
        if (
            not everywhere(passed)
            and (failed := self._condition(condition, reason)) not in self.warnings
        ):
            invalid = _Invalid(passed, failed, self._block)
            self.warnings[failed] = self._describe(invalid, self._places, "is meant for")

    def _condition(self, text: str, reason: str) -> Condition:
        """With the arguments that it names, or with all if it names something computed."""
        named = set(_SYMBOL.findall(text)) - {"and", "or", "inf", "pi"}
        shown = [name for name in self.names if name in named or not named.issubset(self.names)]
        return Condition(text, reason, tuple(shown))

    def _describe(self, invalid: _Invalid, places: Any, verb: str) -> str:
        assert invalid.condition is not None
        text, reason, names = invalid.condition
        first = int(np.argmin(invalid.passed))
        named = dict(zip(self.names, invalid.values, strict=True))
        values = ", ".join(
            f"{name} = {float(named[name][first] if np.ndim(named[name]) else named[name])!r}"
            for name in names
        )
        index = tuple(map(int, np.unravel_index(_spelled_out(places)[first], self.shape or (1,))))
        at = f" at index {index[0] if len(index) == 1 else index}" if self.shape else ""
        because = f" ({reason})" if reason else ""
        return f"{self.formula.name} {verb} {text}{because}, but {values}{at}"


def _spelled_out(places: Any) -> Any:
    return np.arange(places.start, places.stop) if isinstance(places, slice) else places
