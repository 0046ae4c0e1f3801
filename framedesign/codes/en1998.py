"""EN 1998-1:2004: the horizontal elastic spectrum, and the target displacement of Annex B."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from framedesign.arrays import Array
from framedesign.model.frame import GRAVITY
from framedesign.model.inelastic_keys import Seismic

LONGEST_PERIOD = 4.0  # s, up to which 3.2.2.2 holds
# Tables 3.2 and 3.3: the recommended S, TB, TC and TD.
_GROUNDS = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.2, 0.6, 2.0),
        "D": (1.35, 0.2, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.1, 0.25, 1.2),
        "D": (1.8, 0.1, 0.3, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}


@dataclass(frozen=True)
class Spectrum:
    """The elastic response spectrum of 3.2.2.2. `ag` is in m/s²."""

    ag: float
    eta: float
    S: float
    TB: float
    TC: float
    TD: float

    @classmethod
    def of(cls, keys: Seismic) -> Self:
        given, table = (keys.S, keys.TB, keys.TC, keys.TD), _GROUNDS[keys.spectrum][keys.ground]
        eta = max((10 / (5 + 100 * keys.damping)) ** 0.5, 0.55)  # eq. (3.6)
        return cls(
            keys.ag * GRAVITY, eta, *(own or usual for own, usual in zip(given, table, strict=True))
        )

    def acceleration(self, T: float) -> float:
        """Return Se of eqs. (3.2) to (3.5)."""
        if T < self.TB:
            return self.ag * self.S * (1 + T / self.TB * (2.5 * self.eta - 1))
        return self.ag * self.S * 2.5 * self.eta * min(1, self.TC / T) * min(1, self.TD / T)


@dataclass(frozen=True)
class Target:
    """The equivalent system of one freedom, and how far the earthquake moves it."""

    Fy: float
    dy: float
    T: float
    Se: float
    dt: float


def target_displacement(spectrum: Spectrum, mass: float, d: Array, F: Array) -> Target:
    """Return B.3 to B.5 for the equivalent system's m*, and its curve up to the mechanism.

    Where the target comes before the mechanism, the curve is idealised again up to the target,
    as B.5 allows. A frame that stays elastic then keeps its own period.
    """

    def idealised(dm: float) -> Target:
        x = np.append(d[d < dm], dm)
        y = np.interp(x, d, F)
        Fy = float(y.max())
        dy = 2 * (dm - float(np.trapezoid(y, x)) / Fy)
        T = 2 * np.pi * (mass * dy / Fy) ** 0.5
        Se = spectrum.acceleration(T)
        elastic, qu = Se * (T / (2 * np.pi)) ** 2, Se * mass / Fy
        ratio = (1 + (qu - 1) * spectrum.TC / T) / qu if T < spectrum.TC and qu > 1 else 1.0
        return Target(Fy, dy, T, Se, elastic * min(ratio, 3.0))

    low, high = 0.0, float(d[-1])
    if (whole := idealised(high)).dt >= high:
        return whole
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if idealised(middle).dt > middle else (low, middle)
    return idealised(high)
