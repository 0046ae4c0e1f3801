"""The two-phase search for the lightest design (Klanšek et al. 2007, section 4.2)."""

import math

import numpy as np

from framedesign.codes.checker import Assessment
from framedesign.optimise.continuous import continuous_optimum
from framedesign.optimise.outer_approximation import Effort, descend, merit
from framedesign.optimise.problem import Point, Search
from framedesign.optimise.streams import Streams

_COARSE, _FINE = 3e-3, 1e-4


def find_lightest(search: Search, *, continuous: bool = False, effort: float = 1.0) -> None:
    """Run the search, which keeps what it finds in `search`.

    Args:
        continuous: Whether to stop after the continuous optimum.
        effort: A factor on the number of restarts.

    Raises:
        OutOfTime: The time limit has passed.
        UnstableError: The frame is a mechanism.
    """
    with Streams(search, 0 if continuous else _restart_iterations(search, effort)) as streams:
        start = stiffest(search)
        if start.assessment is None or all(len(rows) == 1 for rows in search.options):
            return
        search.phase = "continuous"
        relaxed = continuous_optimum(search, start, tolerance=_COARSE)
        if not continuous:
            search.phase = "outer approximation"
            found = descend(search, relaxed, Effort(patience=4, exact=True))
            if not found.passes:
                again = descend(search, start, Effort(patience=4, exact=True, reach=1.5, size=12))
                found = min(found, again, key=merit)
            search.phase = "restarts"
            streams.run(found)
            if search.best is not None and search.best is not found:
                search.phase = "outer approximation"
                descend(search, search.best, Effort(patience=3, exact=True))
        search.phase = "continuous"
        _refine(search, relaxed)
        # The catalogue's sections are continuous ones too, so they are never lighter.
        if search.best and (not search.continuous or search.continuous.cost > search.best.cost):
            _refine(search, search.assess(search.best.sections))


def _refine(search: Search, point: Point) -> None:
    """Converge on a continuous optimum, with a growing margin until it passes."""
    for tolerance in (_FINE, 10 * _FINE):
        point = continuous_optimum(search, point, 0.05, tolerance)
        if search.continuous and search.continuous.cost < (1 + 10 * tolerance) * point.cost:
            return


def _restart_iterations(search: Search, effort: float) -> int:
    """Return the length of each stream of restarts, from the problem's size and never the clock."""
    structure = search.checker.setting.structure
    work = structure.members * structure.planes * len(search.checker.states)
    choices = sum(math.log(len(rows)) for rows in search.options)
    iterations = min(1.6 * choices, 600 / work**0.4)
    return round(effort * iterations / (4 if search.selection.max_sections else 1))


def stiffest(search: Search) -> Point:
    """Return a design that does not buckle, if there is one among the likeliest.

    Raises:
        UnstableError: The frame is a mechanism.
    """
    table = search.table
    Iy, Iz = (np.nan_to_num(inertia) + 1e-9 * table.A**2 for inertia in (table.Iy, table.Iz))
    merits = (
        (Iy, Iy * Iz, table.A) if search.checker.setting.frame.plane else (Iy * Iz, Iy, table.A)
    )
    designs = [np.array([rows[m[rows].argmax()] for rows in search.options]) for m in merits]
    search.checker.require_sound(Assessment(table.take(designs[0]), [], 0.0))
    for rows in designs:
        if (point := search.assess_rows(rows)).assessment is not None:
            break
    return point
