"""From a kernel to a public function."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic, TypeVar, cast

import numpy as np

from .arguments import Argument, Block, Condition, OnInvalid, Result
from .blocks import BLOCK_SIZE, LONG_BLOCK, everywhere
from .calls import Call
from .errors import warn_of_validity
from .families import Family, Member
from .inputs import PLAIN_TYPES, real_array, real_arrays

_Member = TypeVar("_Member", bound=Member)
_Function = TypeVar("_Function", bound=Callable[..., Any])
_Results = TypeVar("_Results")
_UNCHECKED: Any = "_unchecked"
_FLOAT64 = np.dtype(np.float64)


def unchecked(function: _Function, *, bare: bool = False) -> _Function:
    """A function of this library without its checks, for the inner loop of a solver.

    It takes the same arguments and broadcasts alike, but tests no bound or condition and never
    warns. Outside the domain it returns whatever the arithmetic gives, or, if it holds a root or
    an integral, may raise ConvergenceError.

    With `bare` it is the arithmetic alone, which saves a few microseconds a call. Then pass every
    argument in order, as a float or a one-dimensional float64 array, the arrays of one length; a
    law goes last, as an object. Several results come as a plain tuple; a result may be a float, or
    one of the arguments; and NumPy's own warnings are yours to silence.
    """
    if "on_invalid" not in (getattr(function, "__kwdefaults__", None) or ()):
        raise TypeError(f"unchecked takes a function of the library, not {function!r}")
    if not bare:
        return cast(_Function, partial(function, on_invalid=_UNCHECKED))
    if (kernel := function.__globals__.get(f"_{function.__name__}")) is None:
        raise TypeError(f"{function.__name__} is not a single formula, so it has no bare form")
    return cast(_Function, kernel)


class _Remarkable(Exception):
    """Some point needs an error or a warning."""


class _QuickCheck:
    def require(self, passed: Block, condition: str, reason: str) -> None:
        if not (everywhere(passed) if type(passed) is np.ndarray else passed):
            raise _Remarkable

    expect = require


_QUICK_CHECK = _QuickCheck()


class Formula(Generic[_Results]):
    """A kernel with its bounds. It keeps nothing between calls, so threads can share it.

    The kernel takes the numeric arguments, then the law if there is one, and then an optional
    `Check` if it has conditions.
    """

    def __init__(
        self,
        name: str,
        kernel: Callable[..., Any],
        arguments: Sequence[Argument],
        results: Sequence[Result],
        family: Family[Any] | None = None,
        has_root: bool = False,
    ) -> None:
        self.name, self.kernel, self.arguments, self.results = name, kernel, arguments, results
        self.family, self.is_single = family, len(results) == 1
        self.has_conditions = bool(kernel.__defaults__)
        # The search for a root is many operations on ever fewer points.
        self.block_size = 2 * BLOCK_SIZE if has_root else BLOCK_SIZE

    # A kernel may overflow on its way to a limit, or stray in a branch that is then discarded.
    @np.errstate(all="ignore")
    def __call__(self, on_invalid: OnInvalid, *values: Any) -> _Results:
        """One result, or a list of them."""
        law = self.family.resolve(values[-1]) if self.family else None
        results: Any
        if on_invalid == _UNCHECKED:
            results = self._unchecked(values, law)
        elif on_invalid != "raise" and on_invalid != "nan":
            raise ValueError(f'on_invalid must be "raise" or "nan", not {on_invalid!r}')
        else:
            results = self._of_valid_scalars(values, law) or self._of_valid_block(values, law)
            results = results or Call(self, values, law, raises=on_invalid == "raise").run()
        answer: _Results = results[0] if self.is_single else results
        return answer

    def warn(self, condition: Condition, message: str) -> None:
        warn_of_validity(message)

    def _unchecked(self, values: Sequence[Any], law: Any) -> list[Any]:
        numbers = (*values[:-1], *law.parameters) if law else values
        blocks, shape = _as_they_are(numbers) or self._flattened(numbers, law)
        if 0 in shape:
            return [np.empty(shape) for _ in self.results]
        if law:
            count = len(self.arguments)
            blocks[count:] = [type(law)(*blocks[count:])]
        return self._own_arrays(self.kernel(*blocks), blocks, shape)

    def _own_arrays(self, found: Any, blocks: list[Block], shape: tuple[int, ...]) -> list[Any]:
        """What the kernel gave, in the full shape and sharing no memory."""
        results = []
        for result in (found,) if self.is_single else found:
            if not shape:
                result = float(result)
            elif type(result) is not np.ndarray:
                result = np.full(shape, result, np.float64)
            elif id(result) in map(id, blocks) or result.dtype is not _FLOAT64:
                result = result.astype(np.float64)
            blocks.append(result)
            results.append(result.reshape(shape) if len(shape) > 1 else result)
        return results

    def _flattened(self, numbers: Sequence[Any], law: Any) -> tuple[list[Block], tuple[int, ...]]:
        names = [
            *(argument.name for argument in self.arguments),
            *(law.parameter_names if law else ()),
        ]
        arrays = real_arrays(dict(zip(names, numbers, strict=True)), law)
        shape = np.broadcast(*arrays).shape
        floats = (array.astype(np.float64, copy=False) for array in arrays)
        return [np.broadcast_to(a, shape).ravel() if a.ndim else a[()] for a in floats], shape

    def _of_valid_scalars(self, values: Sequence[Any], law: Any) -> list[float] | None:
        """The quick way for one unremarkable point; None leaves the call to the general way."""
        point: list[Any] = []
        for argument, value in zip(self.arguments, values):  # noqa: B905
            if type(value) not in PLAIN_TYPES or not argument.low <= value <= argument.high:
                return None
            if argument.integer and value % 1:
                return None
            point.append(np.float64(value))
        if law:
            if law.parameters:
                if not all(type(value) is float and value == value for value in law.parameters):
                    return None
                law = type(law)(*map(np.float64, law.parameters))
            point.append(law)
        try:
            found = (
                self.kernel(*point, _QUICK_CHECK) if self.has_conditions else self.kernel(*point)
            )
        except _Remarkable:
            return None
        results = []
        for place, bounds in enumerate(self.results):
            value = float(found if self.is_single else found[place])
            if not bounds.low <= value <= bounds.high:
                return None
            results.append(value)
        return results

    def _of_valid_block(self, values: Sequence[Any], law: Any) -> list[Any] | None:
        """The same for short arrays, on which the general way's set-up would be most of the time."""
        if law and law.parameters:
            return None
        blocks, shape = _as_they_are(values[: len(self.arguments)]) or ([], ())
        if not (shape and 0 < shape[0] < LONG_BLOCK):
            return None
        if not all(map(Argument.admits_all, self.arguments, blocks)):
            return None
        blocks += [law] * bool(law) + [_QUICK_CHECK] * self.has_conditions
        try:
            results = self._own_arrays(self.kernel(*blocks), blocks, shape)
        except _Remarkable:
            return None
        return results if all(map(Argument.admits_all, self.results, results)) else None


def _as_they_are(values: Sequence[Any]) -> tuple[list[Block], tuple[int, ...]] | None:
    """Values that already make one block, and its shape."""
    blocks: list[Block] = []
    length = None
    for value in values:
        if type(value) in PLAIN_TYPES:
            blocks.append(np.float64(value))
        elif (
            type(value) is np.ndarray
            and value.dtype is _FLOAT64
            and value.ndim == 1
            and length in (None, len(value))
        ):
            blocks.append(value)
            length = len(value)
        else:
            return None
    return blocks, () if length is None else (length,)


def with_parameters(
    law: type[_Member], on_invalid: OnInvalid, *parameters: tuple[Argument, Any]
) -> _Member:
    """A law that holds checked copies of its parameters."""
    values, labelled = [], dict[str, Any]()
    for argument, value in parameters:
        array, axes = real_array(argument.name, value)
        check = Formula[Any](
            law.name, lambda x: x, [argument], [Result(argument.name, "[-inf, inf]")]
        )
        values.append(check(on_invalid, array))
        labelled |= {argument.name: axes} if axes else {}
    made = law(*values)
    if labelled:
        made.axes = labelled
    return made
