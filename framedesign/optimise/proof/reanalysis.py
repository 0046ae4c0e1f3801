"""What a code's second analysis of a state can change."""

from framedesign.codes.checker import Checker


def allowances(checker: Checker) -> tuple[float, float] | None:
    """Return the least factor on EI and the greatest bow over the length, or None if not known."""
    if checker.standard is None or checker.standard.reanalysis is None:
        return 1.0, 0.0
    return None
