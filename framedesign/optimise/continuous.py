"""The continuous optimum, by sequential linear programming.

A continuous section is a blend of a group's candidates of one shape: each property is their
weighted geometric mean. Properties follow power laws through a family, so a blend of neighbours
is very nearly the size between them, and the catalogue's sections are all among the blends.
"""

from dataclasses import replace

import numpy as np

from framedesign.arrays import Array, Indices
from framedesign.optimise.linearisation import Linearisation, Trials
from framedesign.optimise.problem import Point, Search, size_distance
from framedesign.optimise.screening import directions, relax
from framedesign.sections.table import SectionTable

_MOST_STEPS = 60
_WIDEST = 0.7


def blend(first: SectionTable, second: SectionTable, share: Array) -> SectionTable:
    """Return the sections that lie `share` of the way from the first to the second."""
    return replace(first, values=_mean([first.values, second.values], [1 - share, share]))


def _mean(values: list[Array], weights: list[Array]) -> Array:
    """Return the geometric mean, or the plain one where a value is zero."""
    positive = np.all([value > 0 for value in values], axis=0)
    terms = np.where(positive, np.log(np.where(positive, values, 1.0)), values)
    mean = (terms * np.array(weights)[:, None]).sum(axis=0)
    return np.where(positive, np.exp(np.where(positive, mean, 0.0)), mean)


def _mixture(trials: Trials, weights: Array, groups: int) -> SectionTable:
    counts = np.bincount(trials.group, minlength=groups)
    first = np.cumsum(counts) - counts
    order = np.lexsort((-weights, trials.group))
    weights = np.where(weights > 1e-9, weights, 0.0)
    ranks = np.arange(np.bincount(trials.group, weights > 0).max(), dtype=np.intp)[:, None]
    used = ranks < np.bincount(trials.group, weights > 0)
    picks = order[first + ranks * used]
    shares = weights[picks] * used
    values = [trials.sections.values[:, pick] for pick in picks]
    heaviest = trials.sections.take(picks[0])
    return replace(heaviest, values=_mean(values, list(shares / shares.sum(axis=0))))


def continuous_optimum(
    search: Search, start: Point, radius: float = _WIDEST, tolerance: float = 1e-4
) -> Point:
    """Return a local optimum near `start`, or where none passes, the design that fails by least.

    Each step linearises, and blends trials that lie within each group's move limit. A limit
    shrinks when its group turns back, and grows while it keeps going.
    """
    groups = len(search.options)
    point = best = start
    radii, last_move, settled = np.full(groups, radius), np.zeros(groups), 0
    for _ in range(_MOST_STEPS):
        assert point.assessment is not None
        search.count_iteration()
        linearisation = Linearisation(search.checker, point.assessment)
        trials = _trials(search, point.sections, radii)
        cuts = linearisation.cuts(trials)
        cost = search.masses(trials.sections, trials.group) / point.mass
        relaxed = relax(trials.group, cost, replace(cuts, excess=cuts.excess + tolerance / 2))
        if relaxed is None:
            break
        sections = _mixture(trials, relaxed.weights, groups)
        following = search.assess(sections)
        if following.excess > max(point.excess, 0.0) + 0.5:
            radii /= 2
            continue
        move = np.log(sections.A * sections.Wel_y / (point.sections.A * point.sections.Wel_y))
        move = np.where(np.isnan(move), np.log(sections.A / point.sections.A), move)
        at_limit = size_distance(sections, point.sections) > 0.7 * radii
        radii *= np.where(move * last_move < 0, 0.5, np.where(at_limit, 1.3, 0.8))
        radii = np.clip(radii, tolerance, _WIDEST)
        still = abs(following.mass / point.mass - 1) < tolerance
        stuck = abs(following.excess - point.excess) < tolerance
        settled = settled + 1 if still and (following.excess < tolerance or stuck) else 0
        point, last_move = following, move
        if _merit(point, tolerance) < _merit(best, tolerance):
            best = point
        if settled and (point.passes or settled > 2 or tolerance > 1e-3):
            break
    return best


def _merit(point: Point, tolerance: float) -> tuple[float, float]:
    return max(point.excess, tolerance), point.mass


def _trials(search: Search, present: SectionTable, radii: Array) -> Trials:
    """Return each group's present section, and steps from it towards some of its candidates."""
    group, rows = directions(search, present)
    start, goal = present.take(group), search.table.take(rows)
    share = np.minimum(radii[group] / np.maximum(size_distance(start, goal), 1e-12), 1.0)
    groups: Indices = np.concatenate([np.arange(len(present)), group])
    trials = Trials(SectionTable.join([present, blend(start, goal, share)]), groups)
    return trials.take(np.argsort(groups, stable=True))
