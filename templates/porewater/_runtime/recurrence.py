"""A formula applied along a sequence, with results fed back as arguments."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arguments import OnInvalid, real_array
from .errors import DomainError
from .formula import Formula


def recur(
    formula: Formula,
    on_invalid: OnInvalid,
    values: Sequence[Any],
    over: int,
    carry: Mapping[int, int],
) -> list[NDArray[np.float64]]:
    """Each result after each item on the last axis of argument number `over`.

    `carry` maps the position of an argument to that of the result which replaces it.
    """
    name = formula.arguments[over].name
    sequence = real_array(name, values[over])
    if not sequence.ndim:
        raise ValueError(
            f"{name} must be a sequence, with one value for each cycle on its last axis"
        )
    current = list(values)

    def advance(item: Any) -> Sequence[Any]:
        current[over] = item
        result = formula(on_invalid, *current)
        return [result] if formula.is_single else result

    # NaN passes through unevaluated, which gives the shape even when there are no cycles.
    shape = np.shape(advance(np.full(sequence.shape[:-1], np.nan))[0])
    histories = [np.empty((*shape, sequence.shape[-1])) for _ in formula.results]
    for cycle in range(sequence.shape[-1]):
        try:
            results = advance(sequence[..., cycle][()])
        except DomainError as error:
            raise DomainError(f"{error}, with item {cycle} of {name}") from None
        for history, result in zip(histories, results, strict=True):
            history[..., cycle] = result
        for argument, result in carry.items():
            current[argument] = results[result]
    return histories
