"""The flat parts of a section, as Table 5.2 of EN 1993-1-1 measures them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from framedesign.arrays import Array, Mask
from framedesign.sections.table import SectionTable, Shape


@dataclass(frozen=True)
class Plates:
    """Webs lie along z and flanges along y; an I section's flange is one outstand."""

    section: SectionTable
    fy: Array
    epsilon: Array
    is_open: Mask
    box: Mask
    tube: Mask
    webs: Array  # how many
    web: Array  # flat width c
    flange: Array  # flat width c

    @classmethod
    def of(cls, section: SectionTable, fy: Array) -> Self:
        """Measure the sections."""
        box, tube = section.shape == Shape.RHS, section.shape == Shape.CHS
        is_open = ~(box | tube)
        root = np.fmax(section.r, 0)
        web = section.h - np.where(is_open, 2 * (section.tf + root), 3 * section.tf)
        flange = np.where(is_open, (section.b - section.tw) / 2 - root, section.b - 3 * section.tw)
        return cls(section, fy, np.sqrt(235e6 / fy), is_open, box, tube, 2.0 - is_open, web, flange)
