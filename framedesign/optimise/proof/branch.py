"""Global branch and bound over boxes of sections."""

import heapq
import itertools
import math
from collections.abc import Callable

import numpy as np

from framedesign.arrays import Array
from framedesign.optimise.problem import OutOfTime, Search
from framedesign.optimise.proof.bounds import static_bound, statics_of
from framedesign.optimise.proof.boxes import Boxes
from framedesign.optimise.proof.pruner import Pruner
from framedesign.optimise.proof.candidates import Choices

_TIE = 1 - 1e-9  # a design must cost less than this share of the best to be better
_MOST_FREEDOMS = 200  # for dense matrices
_MOST_BYTES = 300e6
_BATCH_WORK = 8e4  # boxes times entries of their matrices


def prove(search: Search, on_bound: Callable[[float], None]) -> None:
    """Search every design, and return once the best is proved optimal or none is proved to pass.

    Args:
        on_bound: Is given each greater cost that no passing design is below. The last is the
            best design's cost, or infinity.

    Raises:
        OutOfTime: The search's time is up.
    """
    tree = _Tree(search, on_bound)
    while tree.step():
        if search.seconds > search.time_limit:
            raise OutOfTime


class _Pool:
    """Boxes that wait: the cheapest first, or the newest first while memory is short."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Boxes]] = []
        self._stack: list[tuple[float, int, Boxes]] = []
        self._numbers, self._bytes = itertools.count(), 0

    @property
    def least(self) -> float:
        return min((entry[0] for entry in [*self._heap[:1], *self._stack]), default=math.inf)

    def add(self, boxes: Boxes, costs: Array) -> None:
        order = np.argsort(costs, stable=True)
        for first in range(0, len(order), 16)[::-1]:
            part = boxes[order[first : first + 16]]
            entry = (float(costs[order[first]]), next(self._numbers), part)
            if self._bytes > _MOST_BYTES:
                self._stack.append(entry)
            else:
                heapq.heappush(self._heap, entry)
            self._bytes += _size(part)

    def take(self, count: int) -> Boxes:
        parts: list[Boxes] = []
        diving = bool(self._stack)
        while count > 0 and (self._stack if diving else self._heap):
            parts.append((self._stack.pop() if diving else heapq.heappop(self._heap))[2])
            count -= len(parts[-1])
            self._bytes -= _size(parts[-1])
        return Boxes.join(parts)


def _size(boxes: Boxes) -> int:
    return boxes.open.nbytes + boxes.known.nbytes + 600


class _Tree:
    def __init__(self, search: Search, on_bound: Callable[[float], None]) -> None:
        self.search, self.on_bound, self.bound = search, on_bound, -math.inf
        self.choices, self.pool, self.boxes = Choices.of(search), _Pool(), 0
        structure, table = search.checker.setting.structure, search.table
        self.batch = int(np.clip(_BATCH_WORK / (len(structure.free) + 1) ** 2, 8, 256))
        sizes = np.log(np.nan_to_num([table.A, table.Iy, table.Iz], nan=1.0))[:, self.choices.rows]
        about = [(structure.about == axis).any(axis=1) for axis in (1, 2)]
        bent = [np.bincount(structure.frame.group, a, len(search.options)) > 0 for a in about]
        self.sizes = sizes * np.array([np.ones_like(bent[0]), *bent])[..., None]

        self.pruner: Pruner | None = None
        root = Boxes(self.choices.real[None].copy(), np.zeros(1), np.zeros((1, 0)))
        if statics := statics_of(search, self.choices):
            self.raise_bound(static_bound(statics))
            root = Boxes(statics.open[None].copy(), root.floor, root.known)
            if statics.feasible and len(structure.free) <= _MOST_FREEDOMS:
                self.pruner = Pruner(statics)
                root = Boxes(root.open, root.floor, self.pruner.nothing_known())
        self._wait(root)

    @property
    def best(self) -> float:
        return self.search.best.cost if self.search.best else math.inf

    def raise_bound(self, bound: float) -> None:
        bound = self.best if bound >= self.best * _TIE else bound
        if bound > self.bound:
            self.bound = bound
            self.on_bound(bound)

    def step(self) -> bool:
        """Settle or split a batch of boxes; return False once there is nothing left to prove."""
        self.raise_bound(self.pool.least)
        if self.bound >= self.best:
            return False
        boxes = self._cheaper(self.pool.take(self.batch))
        self.boxes += len(boxes)
        single = (boxes.open.sum(axis=2) == 1).all(axis=1)
        leaves, boxes = boxes[single], boxes[~single]
        if self.pruner:
            leaves, boxes = self.pruner.prune(leaves), self._cheaper(self.pruner.prune(boxes))
        self._wait(self._split(boxes))
        self._try(leaves)
        self.search.count_iteration()
        return True

    def _wait(self, boxes: Boxes) -> None:
        self.pool.add(boxes, self.choices.cheapest(boxes.open).sum(axis=1))

    def _cheaper(self, boxes: Boxes) -> Boxes:
        """Return the boxes without the sections that cannot be part of a better design."""
        least = self.choices.cheapest(boxes.open)
        others = least.sum(axis=1, keepdims=True) - least
        boxes.open[others[..., None] + self.choices.prices >= self.best * _TIE] = False
        return boxes[boxes.alive]

    def _split(self, boxes: Boxes) -> Boxes:
        """Halve each box in the group and property whose range matters most."""
        box, open_ = np.arange(len(boxes)), boxes.open
        low = np.where(open_[:, None], self.sizes, np.inf).min(axis=-1)
        high = np.where(open_[:, None], self.sizes, -np.inf).max(axis=-1)
        weight = self.choices.cheapest(open_) + 1e-9
        merit = np.where(open_.sum(axis=2) > 1, (high - low).max(axis=1) * weight, -1)
        group = merit.argmax(axis=1)
        size = (high - low)[box, :, group].argmax(axis=1)
        own = open_[box, group]
        middle = (low + high)[box, size, group] / 2
        small = own & (self.sizes[size, group] <= middle[:, None])
        # Sections that are alike in every size are parted by their order.
        alike = (small == own).all(axis=1)
        small[alike] = (own & (own.cumsum(axis=1) == 1))[alike]
        first, second = boxes[box], boxes[box]
        first.open[box, group], second.open[box, group] = small, own & ~small
        return Boxes.join([first, second[(own & ~small).any(axis=1)]])

    def _try(self, leaves: Boxes) -> None:
        costs = self.choices.cheapest(leaves.open).sum(axis=1)
        for leaf in np.argsort(costs, stable=True):
            rows = self.choices.rows[leaves.open[leaf]]
            if (
                costs[leaf] < self.best * _TIE
                and (key := rows.tobytes()) not in self.search.visited
            ):
                self.search.assess_rows(rows)
                # No leaf comes twice, and there may be more of them than memory would hold.
                if len(self.search.visited) > 100_000:
                    del self.search.visited[key]
