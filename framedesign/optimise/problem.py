"""A sizing problem, and the record of a search on it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from framedesign.arrays import Array, Indices
from framedesign.codes.checker import Assessment, Checker
from framedesign.errors import UnstableError
from framedesign.sections.table import SectionTable


class OutOfTime(Exception):
    """The search has reached its time limit."""


@dataclass(frozen=True)
class Progress:
    """Where a search stands."""

    phase: str
    iteration: int
    analyses: int
    seconds: float
    mass_kg: float | None  # of the lightest catalogue design that has passed


@dataclass(frozen=True, eq=False)
class Point:
    """A design that has been assessed; `rows` of the problem's table, unless it is continuous."""

    sections: SectionTable
    rows: Indices | None
    mass: float
    assessment: Assessment | None  # None if it buckles

    @property
    def passes(self) -> bool:
        return self.assessment is not None and self.assessment.passes

    @property
    def excess(self) -> float:
        """How far the greatest utilisation is above 1."""
        if self.assessment is None:
            return math.inf
        return max(self.assessment.utilisation - 1, 1.0 * self.assessment.refused)


@dataclass
class Search:
    """What a search has found so far; it stays valid if the search is interrupted."""

    checker: Checker
    time_limit: float = math.inf
    report: Callable[[Progress], None] | None = None
    started: float = field(default_factory=time.perf_counter)

    best: Point | None = None  # the lightest catalogue design that passes
    nearest: Point | None = None  # until one passes, the one that fails by least
    continuous: Point | None = None  # the lightest continuous design that passes
    visited: dict[bytes, tuple[float, float]] = field(default_factory=dict)  # mass and excess
    iterations: int = 0
    phase: str = "start"
    history: list[Progress] = field(default_factory=list)

    @property
    def table(self) -> SectionTable:
        return self.checker.setting.table

    @property
    def options(self) -> tuple[Indices, ...]:
        return self.checker.setting.options

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    def masses(self, sections: SectionTable, group: Indices) -> Array:
        """Return the mass of each group with its section."""
        masses: Array = self.checker.setting.mass_per_area[group] * sections.A
        return masses

    def assess(self, sections: SectionTable, rows: Indices | None = None) -> Point:
        """Check a design in full, and record it.

        Raises:
            OutOfTime: Instead, once the time is up and there is something to show for it.
        """
        if self.seconds > self.time_limit and self.visited:
            raise OutOfTime
        try:
            assessment = self.checker.assess(sections, sound=True)
            point = Point(sections, rows, self.checker.setting.mass(sections), assessment)
            record = self.continuous if rows is None else self.best
            if point.passes and (record is None or point.mass < record.mass * (1 - 1e-12)):
                self.checker.require_sound(assessment)
                self._keep(point)
        except UnstableError:
            point = Point(sections, rows, self.checker.setting.mass(sections), None)
        if rows is not None:
            self.visited[rows.tobytes()] = (point.mass, point.excess)
            if self.best is None and (self.nearest is None or point.excess < self.nearest.excess):
                self.nearest = point
        return point

    def assess_rows(self, rows: Indices) -> Point:
        return self.assess(self.table.take(rows), rows)

    def _keep(self, point: Point) -> None:
        if point.rows is None:
            self.continuous = point
        else:
            self.best, self.nearest = point, None
            self.history.append(self._progress())

    def _progress(self) -> Progress:
        mass = self.best.mass if self.best else None
        return Progress(self.phase, self.iterations, self.checker.analyses, self.seconds, mass)

    def count_iteration(self) -> None:
        self.iterations += 1
        if self.report:
            self.report(self._progress())


def size_distance(first: SectionTable, second: SectionTable) -> Array:
    """Return how far sections lie apart: about the logarithm of the ratio of their areas."""
    ratios = [(first.A / second.A, 1.0), (first.Iy / second.Iy, 0.4), (first.Iz / second.Iz, 0.3)]
    return np.asarray(np.fmax.reduce([weight * np.abs(np.log(ratio)) for ratio, weight in ratios]))
