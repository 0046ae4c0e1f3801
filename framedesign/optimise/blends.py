"""Continuous sections: the sizes between neighbouring candidates of a group.

Each candidate is joined to the likest lighter one and the likest heavier one of its shape. In a
family such as HEA these are the next sizes. Along a join every property changes geometrically,
as it does through a family. The candidates themselves are among the continuous sections.
"""

from dataclasses import replace

import numpy as np

from framedesign.arrays import Array, Indices
from framedesign.sections.table import SectionTable


def coordinates(sections: SectionTable) -> Array:
    """Return (sections, 3) points whose distance is about the logarithm of the ratio of areas."""
    logs = np.log([sections.A, sections.Iy, sections.Iz]).T
    return np.nan_to_num(logs * np.array([0.6, 0.25, 0.15]))


def size_distance(first: SectionTable, second: SectionTable) -> Array:
    return np.asarray(np.linalg.norm(coordinates(first) - coordinates(second), axis=1))


def blend(first: SectionTable, second: SectionTable, share: Array) -> SectionTable:
    """Return the sections `share` of the way from the first to the second, named as the nearer."""
    a, b = first.values, second.values
    positive = (a > 0) & (b > 0)
    geometric = a * (np.where(positive, b, 1.0) / np.where(positive, a, 1.0)) ** share
    values = np.where(positive, geometric, a + share * (b - a))
    nearer = SectionTable.join([first, second]).take(
        np.arange(len(share)) + len(share) * (share > 0.5)
    )
    return replace(nearer, values=np.where((share == 0) | (share == 1), nearer.values, values))


class Blends:
    """The continuous sections of each group."""

    def __init__(self, table: SectionTable, options: tuple[Indices, ...]) -> None:
        self.table, self._points = table, coordinates(table)
        lists = {rows.tobytes(): rows for rows in options}
        self._list_of = np.array([list(lists).index(rows.tobytes()) for rows in options])
        self._joins = [self._neighbours(rows) for rows in lists.values()]

    def _neighbours(self, rows: Indices) -> Indices:
        """Return (joins, 2) rows of the table; a lone candidate is joined to itself."""
        points, sections = self._points[rows], self.table.take(rows)
        distance = np.linalg.norm(points[:, None] - points, axis=2)
        known = np.isnan(sections.values).T
        alike = (sections.shape[:, None] == sections.shape) & (known[:, None] == known).all(axis=2)
        heavier, own = alike & (sections.A[:, None] < sections.A), np.arange(len(rows))
        joins = [
            np.column_stack(
                [own, np.where(way.any(1), np.where(way, distance, np.inf).argmin(1), own)]
            )
            for way in (heavier, heavier.T)
        ]
        found: Indices = rows[np.unique(np.sort(np.vstack(joins), axis=1), axis=0)]
        return found

    def nearest(self, points: Array, group: Indices) -> SectionTable:
        """Return each group's continuous section that is nearest to each of some `coordinates`."""
        ends, share = np.empty((len(group), 2), dtype=np.intp), np.empty(len(group))
        for index, joins in enumerate(self._joins):
            own = np.flatnonzero(self._list_of[group] == index)
            start = self._points[joins[:, 0]]
            along, offset = self._points[joins[:, 1]] - start, points[own, None] - start
            t = np.clip((offset * along).sum(axis=2) / ((along**2).sum(axis=1) + 1e-300), 0, 1)
            best = ((offset - t[..., None] * along) ** 2).sum(axis=2).argmin(axis=1)
            ends[own], share[own] = joins[best], t[np.arange(len(own)), best]
        share = np.where(np.abs(share - share.round()) < 1e-9, share.round(), share)
        return blend(self.table.take(ends[:, 0]), self.table.take(ends[:, 1]), share)
