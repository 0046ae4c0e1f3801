"""Outer approximation for what no cut can hold globally: shakedown, buckling and the limits."""

import time
from dataclasses import dataclass

import numpy as np

from framedesign.arrays import Array, Indices, rank_within
from framedesign.formulations.master import add_rows, master_problem, taken
from framedesign.optimise.highs import Solver
from framedesign.optimise.linearisation import Cuts, Trials
from framedesign.optimise.plastic.cuts import CutPool
from framedesign.optimise.plastic.cycles import CycleRows, Cycles
from framedesign.optimise.plastic.masters import QUICK
from framedesign.optimise.plastic.search import PlasticSearch, Tried
from framedesign.optimise.screening import may_bind, relax

_PENALTY = 2.0  # the share of the cost that a utilisation of 1 too much is worth
_KEPT_DESIGNS = 8  # whose elastic rows stay in the master


@dataclass(frozen=True)
class Stride:
    """How far one descent looks."""

    reach: float = 0.5  # the logarithm of the greatest change in a group's cost
    size: int = 8  # candidates of a group in the master
    patience: int = 6  # masters in a row that may bring nothing better


class Descent:
    """Paths of master problems, which share what their analyses have shown."""

    def __init__(self, search: PlasticSearch, known: CutPool | Cycles) -> None:
        self.search, self.known, self.candidates = search, known, search.candidates

    def assess(self, choice: Indices) -> Tried:
        tried = self.search.assess(choice)
        self.known.learn(tried)
        return tried

    def descend(self, start: Tried, stride: Stride, barred: Indices | None = None) -> Tried:
        """Return the best design on a path from `start`, without the `barred` candidates."""
        point, best, waited, reach = start, start, 0, stride.reach
        earlier: list[Tried] = []
        while waited < stride.patience:
            self.search.count_iteration("outer approximation")
            ceiling = best.cost if best.passes else np.inf
            choice = self._propose(point, earlier, reach, stride.size, ceiling, barred)
            if choice is None:
                break
            following = self.assess(choice)
            best, waited = (following, 0) if merit(following) < merit(best) else (best, waited + 1)
            if following.excess > point.excess + 0.5:
                reach, earlier = reach / 2, [*earlier, following]  # too long a step
            else:
                point, earlier = following, [*earlier, point]
            earlier = [design for design in earlier if not design.passes][-_KEPT_DESIGNS:]
        return best

    def _propose(
        self,
        point: Tried,
        earlier: list[Tried],
        reach: float,
        size: int,
        ceiling: float,
        barred: Indices | None,
    ) -> Indices | None:
        """Return the next design to try: not yet visited, and cheaper than `ceiling`."""
        candidates = self.candidates
        step = np.log(candidates.cost / candidates.cost[point.choice[candidates.group]])
        # However sparse the list, the next section each way is within reach.
        side = 3 * candidates.group + np.sign(step).astype(np.intp) + 1
        near = (np.abs(step) < reach) | (rank_within(side, -np.abs(step)) == 0)
        if barred is not None:
            near[barred] = False
        near[point.choice] = True
        trials = np.flatnonzero(near)
        cycles = CycleRows(self.known, point) if isinstance(self.known, Cycles) else None
        general = Cuts.join(
            [self._mechanisms(point, trials), *self._elastic(point, earlier, trials)]
        )
        rough = Cuts.join([general, cycles.cuts(trials, frozen=True)]) if cycles else general
        kept = self._screened(point, trials, rough, size)
        trials, cuts = trials[kept], Cuts(general.excess, general.matrix[:, kept])
        if cycles:
            cuts = Cuts.join([cuts, cycles.cuts(trials)])
        return self._solve_master(point, trials, cuts, ceiling)

    def _mechanisms(self, point: Tried, trials: Indices) -> Cuts:
        if isinstance(self.known, Cycles):
            return Cuts(np.zeros(0), np.zeros((0, len(trials))))
        matrix = self.known.matrix
        present = matrix[:, point.choice]
        change = present[:, self.candidates.group[trials]] - matrix[:, trials]
        return Cuts(1 - present.sum(axis=1), change)

    def _elastic(self, point: Tried, earlier: list[Tried], trials: Indices) -> list[Cuts]:
        """Return the design's rows, and those that earlier ones broke and that it bears out."""
        candidates, found = self.candidates, []
        sections = Trials(candidates.sizes.sections.take(trials), candidates.group[trials])
        here = np.isin(trials, point.choice)
        for design in (point, *earlier):
            for linearisation in design.elastic.linearisations if design.elastic else ():
                cuts = linearisation.cuts(sections)
                if design is not point and point.elastic:
                    foreseen = cuts.excess + cuts.matrix[:, here].sum(axis=1)
                    true = foreseen <= max(point.elastic.utilisation - 1, 0.0) + 0.005
                    cuts = cuts.take(np.flatnonzero((cuts.excess > 0) & true))
                found.append(cuts)
        return found

    def _screened(self, point: Tried, trials: Indices, cuts: Cuts, size: int) -> Indices:
        """Return the trials that are worth a binary: the best buys, spread over the weights."""
        group, cost = self.candidates.group[trials], self.candidates.cost[trials] / point.cost
        if np.bincount(group).max() <= size:
            return np.arange(len(trials))
        relaxed = relax(group, cost, cuts)
        price = cost if relaxed is None else relaxed.reduced_costs
        beyond = cuts.excess[:, None] + cuts.matrix - np.maximum(cuts.excess, 0.0)[:, None]
        broken = np.maximum(beyond.max(axis=0, initial=0.0) - 0.1, 0.0)
        price = price + 2 * broken * cost
        # The relaxation favours the extremes, which it can mix; a design cannot.
        step = np.log(cost * point.cost / self.candidates.cost[point.choice[group]])
        band = 5 * group + np.digitize(step, (-0.15, -1e-9, 1e-9, 0.15))
        leads = (rank_within(band, -price) == 0) | np.isin(trials, point.choice)
        return np.flatnonzero(rank_within(group, np.where(leads, np.inf, -price)) < max(size, 6))

    def _solve_master(
        self, point: Tried, trials: Indices, cuts: Cuts, ceiling: float
    ) -> Indices | None:
        group, cost = self.candidates.group[trials], self.candidates.cost[trials] / point.cost
        cuts = cuts.take(np.flatnonzero(may_bind(group, cuts)))
        matrix: Array = np.where(np.abs(cuts.matrix) > 1e-6, np.clip(cuts.matrix, -1e3, 1e3), 0.0)
        model = master_problem(group, cost, matrix, -cuts.excess, _PENALTY)
        if np.isfinite(ceiling):
            add_rows(
                model, "cheaper", 1e3 * cost[None], np.array([1e3 * ceiling / point.cost - 1e-3])
            )
        visited = self.search.designs_visited()
        same = visited[:, group] == trials
        same = same[same.sum(axis=1) == visited.shape[1]]
        add_rows(model, "visited", same, np.full(len(same), visited.shape[1] - 1.0))
        outcome = Solver(model).solve(self.search.deadline - time.perf_counter(), QUICK)
        self.search.check_time()
        if outcome.objective is None or outcome.objective > 1.01 * ceiling / point.cost:
            return None
        return trials[taken(model)]


def merit(design: Tried) -> tuple[bool, float]:
    """Return what sorts passing designs by cost, before the others by how badly they fail."""
    return not design.passes, float(np.log(design.cost)) + 10 * _PENALTY * design.excess
