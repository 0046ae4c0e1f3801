"""Members cut into pieces, along each of which every diagram is one polynomial."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from framedesign.arrays import Array, Indices, Mask, ragged_range

# Cuts nearer to each other than this share of the member's length are one cut.
_SAME_POINT = 1e-9


@dataclass(frozen=True, eq=False)
class Pieces:
    """Pieces in order along each member; positions are shares of the member's length."""

    member: Indices
    start: Array
    width: Array

    @classmethod
    def cut(cls, members: int, member: Indices, at: Array) -> Self:
        """Return the pieces of `members` members, each `member` being cut `at` a share."""
        inside = (at > _SAME_POINT) & (at < 1 - _SAME_POINT)
        owner = np.concatenate([np.arange(members), member[inside]])
        start = np.concatenate([np.zeros(members), at[inside]])
        order = np.lexsort((start, owner))
        owner, start = owner[order], start[order]
        distinct = np.append(True, (np.diff(owner) > 0) | (np.diff(start) > _SAME_POINT))
        owner, start = owner[distinct], start[distinct]
        end = np.where(np.append(np.diff(owner) > 0, True), 1.0, np.roll(start, -1))
        return cls(owner, start, end - start)

    def __len__(self) -> int:
        return len(self.member)

    @cached_property
    def is_first(self) -> Mask:
        return np.asarray(self.start == 0)

    @cached_property
    def is_last(self) -> Mask:
        return np.roll(self.is_first, -1)

    @cached_property
    def first(self) -> Indices:
        """Each member's first piece."""
        return np.flatnonzero(self.is_first)

    @cached_property
    def last(self) -> Indices:
        """Each member's last piece."""
        return np.flatnonzero(self.is_last)

    @cached_property
    def counts(self) -> Indices:
        """The number of pieces in each member."""
        return self.last - self.first + 1

    def before(self, values: Array) -> Array:
        """Return the sum of `values` (pieces on the last axis) over the member's earlier pieces."""
        result = np.zeros_like(values)
        piece = self.first
        while len(piece := piece[~self.is_last[piece]] + 1):
            result[..., piece] = result[..., piece - 1] + values[..., piece - 1]
        return result

    def greatest(self, values: Array) -> Indices:
        """Return the piece of each member at which `values` (pieces on the last axis) peak."""
        peak = np.maximum.reduceat(values, self.first, axis=-1)[..., self.member]
        candidates = np.where(values == peak, np.arange(len(self)), 0)
        return np.maximum.reduceat(candidates, self.first, axis=-1)

    def locate(self, member: Indices, at: Array) -> tuple[Indices, Array]:
        """Return the piece that holds each point, and its t there; a cut belongs to the next."""
        # A coarse key could round across a cut, so the order is found by an exact sort.
        owner = np.concatenate([self.member, member])
        order = np.lexsort((np.concatenate([self.start - _SAME_POINT, at]), owner))
        pieces_so_far = np.empty(len(owner), dtype=np.intp)
        pieces_so_far[order] = np.cumsum(order < len(self))
        piece = pieces_so_far[len(self) :] - 1
        return piece, np.clip((at - self.start[piece]) / self.width[piece], 0.0, 1.0)

    def split(self, parts: Indices) -> tuple["Pieces", Indices, Array, Array]:
        """Split each piece evenly; also return each new one's parent, start and width in it."""
        parent, rank = ragged_range(parts)
        share = 1.0 / parts[parent]
        width = self.width[parent] * share
        finer = Pieces(self.member[parent], self.start[parent] + rank * width, width)
        return finer, parent, rank * share, share
