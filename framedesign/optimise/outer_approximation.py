"""The modified outer approximation: from a design to a light catalogue design near it."""

from dataclasses import dataclass

import numpy as np

from framedesign.arrays import Array, Indices
from framedesign.formulations.master import add_rows, master_problem, taken
from framedesign.optimise.highs import Options, Solver
from framedesign.optimise.linearisation import Cuts, Linearisation
from framedesign.optimise.problem import OutOfTime, Point, Search
from framedesign.optimise.screening import PENALTY, Window, may_bind, starts_of, window

_KEPT_CUTS = 4  # failing designs whose linearisations stay in the master
_NEGLIGIBLE = 2e-4  # of a utilisation
# The master is only a guide, so it is cut short; by nodes, as seconds would not be repeatable.
_QUICK: Options = {
    "mip_rel_gap": 2e-3,
    "mip_max_nodes": 200,
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
}


@dataclass(frozen=True)
class Effort:
    """How hard one descent tries."""

    patience: int  # masters in a row that may bring nothing better
    reach: float = 0.6
    size: int = 6


def descend(search: Search, start: Point, effort: Effort) -> Point:
    """Return the best design on a path of master problems from `start`, which may be continuous."""
    point, best, waited = start, start if start.rows is not None else None, 0
    failed: list[Linearisation] = []
    moves = len(search.options)
    assert start.assessment is not None
    linearisation = Linearisation(search.checker, start.assessment)
    while waited < effort.patience:
        search.count_iteration()
        near = window(search, linearisation, effort.reach, effort.size)
        cuts = Cuts.join([near.cuts, *(_broken(earlier, near, point) for earlier in failed)])
        ceiling = best.mass if best and best.passes else np.inf
        rows = _solve_master(search, near, cuts, point, ceiling, moves)
        if rows is None:
            break
        following = search.assess_rows(rows)
        if best is None or _rank(following) < _rank(best):
            best, waited = following, 0
        else:
            waited += 1
        if following.assessment is None:
            # It buckles, so it has no linearisation: try again, with a shorter step.
            moves = max(
                1,
                min(moves, len(rows) if point.rows is None else int((rows != point.rows).sum()))
                // 2,
            )
            continue
        if not point.passes and point.rows is not None:
            failed = [*failed, linearisation][-_KEPT_CUTS:]
        point, linearisation = following, Linearisation(search.checker, following.assessment)
    return best or start


def _rank(point: Point) -> tuple[float, float]:
    return (0.0 if point.passes else round(point.excess, 4) + 1e-6, point.mass)


def _broken(earlier: Linearisation, near: Window, point: Point) -> Cuts:
    """Return the rows that an earlier design broke, less those that fail the convexity test."""
    cuts = earlier.cuts(near.trials)
    cuts = cuts.take(np.flatnonzero(cuts.excess > 0))
    assert point.rows is not None
    here = near.rows == point.rows[near.trials.group]
    predicted = cuts.excess + cuts.matrix[:, here].sum(axis=1)
    return cuts.take(np.flatnonzero(predicted <= point.excess + 0.01))


def _solve_master(
    search: Search, near: Window, cuts: Cuts, point: Point, ceiling: float, moves: int
) -> Indices | None:
    """Return the next design to try: not yet visited, and lighter than `ceiling`."""
    kept = _possible(near.trials.group, cuts)
    near, cuts = near.take(kept), Cuts(cuts.excess, cuts.matrix[:, kept])
    group = near.trials.group
    matrix, room = _thinned(group, cuts)
    cost = search.masses(near.trials.sections, group) / point.mass
    model = master_problem(group, cost, matrix, room, PENALTY)
    if np.isfinite(ceiling):
        add_rows(model, "lighter", 1e3 * cost[None], np.array([1e3 * ceiling / point.mass - 2e-3]))
    if point.rows is not None and moves < len(point.rows):
        add_rows(model, "moves", (near.rows != point.rows[group])[None], np.array([float(moves)]))
    tried = [key for key, (mass, _) in search.visited.items() if mass <= ceiling]
    if tried:
        visited = np.frombuffer(b"".join(tried), dtype=np.intp).reshape(len(tried), -1)
        same = visited[:, group] == near.rows
        same = same[same.sum(axis=1) == visited.shape[1]]
        add_rows(model, "visited", same, np.full(len(same), visited.shape[1] - 1.0))
    outcome = Solver(model).solve(search.time_limit - search.seconds, _QUICK)
    if search.seconds > search.time_limit and search.visited:
        raise OutOfTime
    if outcome.objective is None:
        return None
    hopeless = outcome.objective > ceiling / point.mass + 0.02 * PENALTY
    return None if hopeless else near.rows[taken(model)]


def _possible(group: Indices, cuts: Cuts) -> Indices:
    """Return the trials but those that break a row by far, whatever the other groups take."""
    least = np.minimum.reduceat(cuts.matrix, starts_of(group), axis=1)
    at_best = (cuts.excess + least.sum(axis=1))[:, None] + cuts.matrix - least[:, group]
    excess = at_best.max(axis=0, initial=0.0)
    return np.flatnonzero(excess <= np.minimum.reduceat(excess, starts_of(group))[group] + 0.02)


def _thinned(group: Indices, cuts: Cuts) -> tuple[Array, Array]:
    """Return the master's matrix and room, without the rows that others imply."""
    cuts = cuts.take(np.flatnonzero(may_bind(group, cuts)))
    matrix = np.where(np.abs(cuts.matrix) > _NEGLIGIBLE, np.clip(cuts.matrix, -1e3, 1e3), 0.0)
    return matrix, -cuts.excess
