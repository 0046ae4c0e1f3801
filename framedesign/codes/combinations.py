"""The combinations that a job works on."""

import warnings
from collections.abc import Sequence

import numpy as np

from framedesign.errors import FrameWarning, InputError
from framedesign.model.frame import Frame, LoadCombination


def combinations_of(frame: Frame, *, judging: bool) -> tuple[LoadCombination, ...]:
    """Return the model's combinations, or else what stands in for them.

    Args:
        judging: Whether the job judges strength, which unfactored cases must not stand in for.
    """
    if isinstance(frame.model.combinations, str):
        text = f"generating them by {frame.model.combinations} is not covered. List them instead."
        raise InputError(frame.message(("combinations",), text))
    if frame.combinations:
        _warn_of_unused_cases(frame, frame.combinations)
        return frame.combinations
    unit = np.eye(len(frame.cases))
    if len(frame.cases) == 1:
        name = frame.cases[0].name
        text = f"there are no combinations, so case {name} is a ULS combination with factor 1."
        warnings.warn(frame.message(("cases", name), text), FrameWarning, stacklevel=2)
        return (LoadCombination(name, "ULS", unit[0]),)
    if judging:
        text = (
            "there are several load cases and no `combinations`. Say how they act together, "
            f"such as `combinations: {{ULS: {{factors: {{{frame.cases[0].name}: 1.35, ...}}}}}}`."
        )
        raise InputError(frame.message(("cases",), text))
    return tuple(LoadCombination(c.name, "SLS", f) for c, f in zip(frame.cases, unit, strict=True))


def _warn_of_unused_cases(frame: Frame, combinations: Sequence[LoadCombination]) -> None:
    used = np.any([combination.factors != 0 for combination in combinations], axis=0)
    for case in np.flatnonzero(~used):
        name = frame.cases[case].name
        text = "this case is in no combination, so its loads are left out."
        warnings.warn(frame.message(("cases", name), text), FrameWarning, stacklevel=3)
