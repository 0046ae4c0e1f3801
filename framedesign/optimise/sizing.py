"""The two-phase search for the lightest design (Klanšek et al. 2007, section 4.2)."""

import numpy as np

from framedesign.arrays import Indices
from framedesign.optimise.problem import Point, Search


def stiffest(search: Search) -> Point:
    """Return a design that does not buckle, if there is one among the likeliest."""
    table = search.table
    merits = (table.Iy * table.Iz, table.Iy, table.A)
    for merit in merits:
        known = np.nan_to_num(merit) + 1e-20 * table.A
        rows: Indices = np.array([rows[known[rows].argmax()] for rows in search.options])
        point = search.assess_rows(rows)
        if point.assessment is not None:
            break
    return point
