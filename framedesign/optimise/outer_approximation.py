"""The modified outer approximation: from a design to a light catalogue design near it."""

from dataclasses import dataclass, field

import numpy as np

from framedesign.arrays import Indices
from framedesign.optimise.linearisation import Cuts, Linearisation
from framedesign.optimise.master import Master
from framedesign.optimise.problem import Point, Search
from framedesign.optimise.screening import PENALTY, Window, window

_KEPT_CUTS = 2  # failing designs whose linearisations stay in the master


@dataclass(frozen=True)
class Effort:
    """How hard one descent tries."""

    patience: int  # masters in a row that may bring nothing better
    exact: bool = False  # whether HiGHS solves the master at each new best design
    reach: float = 0.45
    size: int = 6
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))


def neighbourhood(search: Search, point: Point, effort: Effort) -> tuple[Linearisation, Window]:
    assert point.assessment is not None
    linearisation = Linearisation(
        search.checker, point.assessment, search.selection, 1 - effort.reach * 0.8
    )
    return linearisation, window(search, linearisation, effort.reach, effort.size)


def descend(
    search: Search,
    start: Point,
    effort: Effort,
    worthwhile: float = np.inf,
    held: Indices | None = None,
) -> Point:
    """Return the best design on a path of master problems from `start`, which may be continuous.

    Args:
        worthwhile: The descent is given up once its master foresees no cost below this.
        held: Groups that keep their sections in the first master.
    """
    point, best, waited = start, start if start.rows is not None else None, 0
    failed: list[Linearisation] = []
    reach = effort.reach
    linearisation, near = neighbourhood(search, point, effort)
    while waited < effort.patience:
        search.count_iteration()
        cuts = Cuts.join([near.cuts, *(_broken(earlier, near, point) for earlier in failed)])
        ceiling = best.cost if best and best.passes else np.inf
        master = Master(search, near, cuts, point, reach, held)
        proposal = master.solve(ceiling, effort.rng, exact=effort.exact and waited == 0)
        if held is None and (proposal is None or proposal.value > min(1.004 * ceiling, worthwhile)):
            break
        held = None
        if proposal is None:
            continue
        following = search.assess_rows(proposal.rows)
        if best is None or merit(following) < merit(best):
            best, waited = following, 0
        else:
            waited += 1
        if following.excess > point.excess + 0.5:
            reach /= 2  # the step was too long for the linearisation
            continue
        if not point.passes and point.rows is not None:
            failed = [*failed, linearisation][-_KEPT_CUTS:]
        point = following
        if waited < effort.patience:
            linearisation, near = neighbourhood(search, point, effort)
    return best if best and best.assessment else start


def merit(point: Point) -> tuple[bool, float]:
    """Return what sorts passing designs by cost, before the others by how badly they fail."""
    return not point.passes, np.log(point.cost) + 10 * PENALTY * point.excess


def _broken(earlier: Linearisation, near: Window, point: Point) -> Cuts:
    """Return the rows that an earlier design broke, less those that fail the convexity test."""
    cuts = earlier.cuts(near.trials)
    assert point.rows is not None
    here = near.rows == point.rows[near.trials.group]
    predicted = cuts.excess + cuts.matrix[:, here].sum(axis=1)
    return cuts.take(np.flatnonzero((cuts.excess > 0) & (predicted <= point.excess + 0.005)))
