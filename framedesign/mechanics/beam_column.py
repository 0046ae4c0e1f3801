"""The exact bending of members under axial force: stability functions, for any load.

With φ the slope, m the moment and V the shear in the undeformed axes, each plane obeys

    φ' = m / EI + κ,    m' = N φ - V,    V' = -q.

For a constant N its solutions are the sines and hyperbolic sines of the stability functions.
Summed as power series in N L²/EI they need no special case at N = 0 or between tension and
compression, and they stay exact where N varies. Each piece is kept below half a wave, where the
series reaches round-off without cancellation, and one banded system joins all the pieces.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dgbsv

from framedesign.arrays import Array, Indices
from framedesign.errors import SolverError
from framedesign.mechanics import polynomials
from framedesign.mechanics.pieces import Pieces

_HALF_WAVE = np.pi**2  # the greatest |N| l²/EI of a piece
_ROUND_OFF = 1e-14
_BELOW, _ABOVE = 3, 2  # diagonals of the banded system


@dataclass(frozen=True)
class Bending:
    """Members' answers to four causes: a unit of each of a plane's three deformations, and load.

    All is dimensionless: a moment in EI/L, a shear in EI/L², a length in L.
    """

    forces: Array  # (states, planes, members, 3, 4): the deformations' forces
    # (states, planes, pieces, 4, 4): at each piece's start the deflection, the slope, and the
    # moment and the shear less those of the free diagram.
    starts: Array
    series: Array  # (terms, 4, states, planes, pieces): φ for a unit of slope, moment, shear, load

    def shapes(self, pieces: Pieces, causes: Array) -> tuple[Array, Array]:
        """Return the deflection from the start node, as polynomials, and each piece's shear.

        Args:
            causes: (states, planes, members, 4) how much there is of each cause.
        """
        causes = causes[:, :, pieces.member]
        start = np.einsum("spnij,spnj->ispn", self.starts, causes)
        slope = np.einsum("kispn,ispn->spnk", self.series[:, :3], start[1:])
        slope += np.moveaxis(self.series[:, 3] * causes[..., 3], 0, -1)
        deflection = polynomials.integral(slope) * pieces.width[:, None]
        deflection[..., 0] = start[0]
        return deflection, start[3]


def parts_needed(pieces: Pieces, axial: Array) -> Indices:
    """Return into how many parts to split each piece, for N L²/EI as in `bend`."""
    greatest = np.abs(axial).sum(axis=-1).max(axis=(0, 1)) * pieces.width**2
    parts: Indices = np.ceil(np.sqrt(np.clip(greatest / _HALF_WAVE, 1.0, 1e16))).astype(np.intp)
    return parts


def bend(pieces: Pieces, axial: Array, curvature: Array, fixity: Array) -> Bending:
    """Solve every member in every plane and state.

    Args:
        axial: (states, planes, pieces, 3) polynomials of N L²/EI, tension being positive.
        curvature: (states, planes, pieces, 4) L times the curvature that the free moment
            diagram and temperature would give.
        fixity: (planes, members, 2) k L / (k L + EI) of each end's joint: 0 pinned, 1 rigid.
    """
    width = pieces.width
    series = _series(width, axial, curvature)
    power = np.arange(len(series), dtype=float)
    weights = np.stack([1 / (power + 1), np.ones_like(power), power])
    rise, slope, moment = np.tensordot(weights, series, 1)
    rise, moment = rise * width, moment / width
    moment[3] -= curvature.sum(axis=-1)

    # Piece i has the unknowns 4i to 4i + 3, as in `starts`. Its first two rows are the member's
    # start, or carry moment and shear on from the last piece; the other two carry deflection
    # and slope on to the next piece, or are the member's end.
    shape = slope.shape[1:]
    first, last = pieces.is_first, pieces.is_last
    start_fixity = fixity[:, pieces.member, 0]
    end_fixity = np.where(last, fixity[:, pieces.member, 1], 1.0)
    end_joint = end_fixity * slope + (1 - end_fixity) * moment
    band = np.zeros((*shape, 4, 2 * _BELOW + _ABOVE + 1))

    def put(row: int, column: int, values: ArrayLike) -> None:
        band[..., column, _BELOW + _ABOVE + row - column] = values

    put(0, 0, 1.0 * first)
    put(0, 2, -1.0 * ~first)
    put(1, 1, first * start_fixity)
    put(1, 2, first * (start_fixity - 1))
    put(1, 3, -1.0 * ~first)
    put(2, 0, 1.0)
    for column in (1, 2, 3):
        put(2, column, rise[column - 1])
        put(3, column, end_joint[column - 1])
        put(4, column, ~last * moment[column - 1])
    put(5, 3, 1.0 * ~last)
    put(-2, 0, -1.0 * ~first)
    put(-1, 1, -1.0 * ~first)

    known = np.zeros((4, *shape, 4))
    known[0, ..., 1], known[2, ..., 1] = -(first * start_fixity), first * start_fixity
    known[2, ..., 2] = last
    known[1, ..., 3] = known[2, ..., 3] = last * end_fixity
    known[3, ..., 1:, 0] = -(~last * moment[3])[..., :-1]
    known[3, ..., 2], known[3, ..., 3] = -rise[3], -end_joint[3]

    matrix, sides = band.reshape(-1, band.shape[-1]).T, known.reshape(4, -1).T
    _, _, solution, singular = dgbsv(_BELOW, _ABOVE, matrix, sides, True, True)
    if singular:
        raise np.linalg.LinAlgError("a member is exactly at its own buckling load")
    starts = solution.reshape(*shape, 4, 4)

    at_end = moment[..., pieces.last]
    end_moment = np.einsum("ispm,spmij->spmj", at_end[:3], starts[:, :, pieces.last, 1:])
    end_moment[..., 3] += at_end[3]
    start_moment, shear = starts[:, :, pieces.first, 2], starts[:, :, pieces.first, 3]
    start_moment, end_moment = (
        values * (fixity[..., end, None] > 0)
        for end, values in enumerate((start_moment, end_moment))
    )
    forces = np.stack([start_moment, end_moment, end_moment - start_moment + shear], axis=-2)
    return Bending(forces, starts, series)


def _series(width: Array, axial: Array, curvature: Array) -> Array:
    """Return the power series of φ in t, by φ'' = width² (n φ - V) + width curvature'."""
    n = np.moveaxis(axial, -1, 0) * width**2
    bounds = np.abs(n).max(axis=(1, 2, 3)).tolist()
    series = np.zeros((_terms_needed(bounds), 4, *axial.shape[:-1]))
    series[0, 0], series[1, 1], series[2, 2] = 1.0, width, -(width**2) / 2
    series[1:5, 3] = np.moveaxis(polynomials.integral(curvature)[..., 1:], -1, 0) * width
    lags = max((lag + 1 for lag, bound in enumerate(bounds) if bound > 0), default=0)
    n = n[:lags, None][::-1]
    for power in range(2, len(series) if lags else 0):
        used = min(lags, power - 1)
        sums = np.einsum("l...,l...->...", n[lags - used :], series[power - 1 - used : power - 1])
        series[power] += sums / (power * (power - 1))
    return series


def _terms_needed(bounds: list[float]) -> int:
    """Return the length at which a series that bounds all of ours has reached round-off."""
    if not np.isfinite(bounds).all():
        raise SolverError("an axial force is not a number. Check the units of loads and sections.")
    sizes = [1.0] * 5
    while True:
        power = len(sizes)
        recent = sizes[power - 4 : power - 1]
        sizes.append(sum(b * s for b, s in zip(bounds, reversed(recent), strict=True)))
        sizes[-1] /= power * (power - 1)
        if max(sizes[-4:]) < _ROUND_OFF:
            return len(sizes) - 4
