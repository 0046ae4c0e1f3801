"""Buckling lengths: the user's, or else by the rule in docs/checking.md."""

import numpy as np

from framedesign.analysis.stiffness import Stiffness
from framedesign.arrays import Array, Mask, any_along
from framedesign.mechanics.builder import ELONGATION, Structure
from framedesign.mechanics.spans import Spans


class BucklingLengths:
    """Each member's lengths; the arrays are (2, members), about y and about z.

    Attributes:
        system: The user's length, or else the span's, or twice that for a cantilever.
        derived: Where a longer length may follow from the frame's critical factor.
        sways: Where the length is that of a sway mode.
        lateral: (members,) the length between lateral and torsional restraints.
        free_end: (members, 2) whether nothing holds the member's span sideways at each end.
    """

    def __init__(self, stiffness: Stiffness, spans: Spans, order: int) -> None:
        structure, frame = stiffness.structure, stiffness.structure.frame
        # A plane frame is taken to be held out of its plane wherever it is held within it.
        by_axis = [spans, spans]
        if not frame.plane:
            by_axis = [Spans.of(frame, frame.axes[:, None, across]) for across in (2, 1)]
        analysed = np.array([(structure.about == axis).any(axis=1) for axis in (1, 2)])
        plain = np.array([span.length for span in by_axis])
        cantilever = np.array([span.free.any(axis=1) for span in by_axis])
        given = np.array([frame.buckling_length_y, frame.buckling_length_z])
        self.system: Array = np.where(np.isnan(given), plain * (1 + cantilever), given)
        self.lateral: Array = np.where(np.isnan(frame.ltb_length), plain[1], frame.ltb_length)
        self.free_end: Mask = spans.free | (cantilever[1] & ~any_along(spans.free, 1))[:, None]

        unsure = cantilever & ~np.array([_built_in(structure, span) for span in by_axis])
        if order == 1:
            unsure |= _can_sway(stiffness, by_axis) & ~frame.pinned.all(axis=1)
        self.derived: Mask = unsure & analysed & np.isnan(given)
        self.derived[1] &= ~frame.restrained
        self.sways: Mask = self.derived | cantilever | (self.system > plain * 1.001)


def _built_in(structure: Structure, spans: Spans) -> Mask:
    """Return the members whose span has rigid joints and an end that is fully fixed."""
    frame = structure.frame
    rotations = [4] if frame.plane else [3, 4, 5]
    fixed = (frame.held[:, rotations].all(axis=1)[spans.nodes] & ~spans.free).any(axis=1)
    at_tip = (frame.ends[:, :, None] == spans.nodes[:, None]) & spans.free[:, None]
    gives = (np.isfinite(structure.joints).any(axis=1) & ~at_tip.any(axis=2)).any(axis=1)
    built_in: Mask = fixed & (np.bincount(spans.span, gives) == 0)[spans.span]
    return built_in


def _can_sway(stiffness: Stiffness, by_axis: list[Spans]) -> Mask:
    """Return the members whose span could turn if every joint were a pin, and springs were cut."""
    structure, frame = stiffness.structure, stiffness.structure.frame
    bars = np.zeros((structure.members, structure.size, structure.size))
    bars[:, ELONGATION, ELONGATION] = 1.0
    slack = 1e-11
    nodes = np.tile(np.diag([slack] * 3 + [1.0] * 3), (structure.nodes, 1, 1))
    factor = stiffness.band.factorise(bars, nodes)
    if factor is None:
        return np.ones((2, structure.members), dtype=bool)
    # Each solve keeps what the mechanisms move, and all but wipes out the rest.
    moved = np.random.default_rng(0).normal(size=(3, 6 * structure.nodes))
    moved = (slack**2 * factor.solve(factor.solve(moved))).reshape(3, -1, 6)[..., :3]
    turns = [
        ((moved[:, span.nodes[:, 1]] - moved[:, span.nodes[:, 0]]) * frame.axes[:, across]).sum(-1)
        for span, across in zip(by_axis, (2, 1), strict=True)
    ]
    sways: Mask = np.abs(turns).max(axis=1) > 1e-4
    return sways
