"""The continuous optimum, by sequential linear programming."""

from dataclasses import replace

import numpy as np

from framedesign.arrays import Array, Indices
from framedesign.optimise.blends import coordinates
from framedesign.optimise.linearisation import Linearisation, Trials
from framedesign.optimise.problem import Point, Search
from framedesign.optimise.screening import PENALTY, directions, relax
from framedesign.sections.table import SectionTable

_MOST_STEPS = 60
_WIDEST = 0.6


def continuous_optimum(
    search: Search, start: Point, radius: float = _WIDEST, tolerance: float = 1e-4
) -> Point:
    """Return a design within `tolerance` of a local optimum near `start`, in cost and utilisation.

    Each step linearises, and mixes trials that lie within each group's move limit. A limit
    shrinks when its group turns back, and grows while it keeps going.
    """
    groups = np.arange(len(search.options))
    point = best = start
    radii, last_move, settled = np.full(len(groups), radius), np.zeros((len(groups), 3)), 0
    linearisation = None
    for _ in range(_MOST_STEPS):
        assert point.assessment is not None
        search.count_iteration()
        linearisation = linearisation or Linearisation(
            search.checker, point.assessment, search.selection
        )
        trials = _trials(search, point.sections, radii)
        cuts = linearisation.cuts(trials)
        cost = search.costs(trials.sections, trials.group) / point.cost
        relaxed = relax(trials.group, cost, replace(cuts, excess=cuts.excess + tolerance / 2))
        if relaxed is None:
            break
        mixed = (groups[:, None] == trials.group) * relaxed.weights @ coordinates(trials.sections)
        following = search.assess(search.blends.nearest(mixed, groups))
        if following.excess > point.excess + 0.5:
            radii /= 2
            continue
        move = coordinates(following.sections) - coordinates(point.sections)
        at_limit = np.linalg.norm(move, axis=1) > 0.6 * radii
        radii *= np.where((move * last_move).sum(axis=1) < 0, 0.5, np.where(at_limit, 1.2, 0.7))
        radii = np.clip(radii, tolerance, _WIDEST)
        still = abs(following.cost / point.cost - 1) < tolerance
        settled = (
            settled + 1 if still and abs(following.excess - point.excess) < 3 * tolerance else 0
        )
        point, last_move, linearisation = following, move, None
        best = min(best, point, key=_merit)
        if settled and (point.passes or settled > 2 or tolerance > 1e-3):
            break
    return best


def _merit(point: Point) -> float:
    return float(np.log(point.cost) + PENALTY * point.excess)


def _trials(search: Search, present: SectionTable, radii: Array) -> Trials:
    """Return each group's present section, and steps from it towards some of its candidates."""
    group, rows = directions(search, present)
    start = coordinates(present)[group]
    way = coordinates(search.table.take(rows)) - start
    share = np.minimum(radii[group] / np.maximum(np.linalg.norm(way, axis=1), 1e-12), 1.0)
    steps = search.blends.nearest(start + share[:, None] * way, group)
    groups: Indices = np.concatenate([np.arange(len(present)), group])
    trials = Trials(SectionTable.join([present, steps]), groups)
    # Steps that land together are one trial.
    places = (coordinates(trials.sections) - coordinates(present)[groups]) / radii[groups, None]
    keys = np.column_stack([groups, np.round(5 * places) + 0.0])
    return trials.take(np.unique(keys, axis=0, return_index=True)[1])
