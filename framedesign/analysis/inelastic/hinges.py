"""Plasticity in terms of a section's forces: hinges, and Ramberg-Osgood sections.

Flow is normal to the surface at the end of each step. A hinge inside a span follows the peak of
the utilisation, and leaves its plastic strain behind where it was.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from framedesign.analysis.inelastic.basis import Basis
from framedesign.analysis.inelastic.surfaces import YieldSurface, orbison_degree
from framedesign.analysis.inelastic.yielding import Yielding, Zones, add_to_members, at_points
from framedesign.arrays import Array, Indices, Mask

_OUTSIDE = 1e-7  # of the surface, before a hinge flows
_BACKWARD = 1e-6  # flow, in yield rotations, that is only round-off
_ASTRAY = 2e-4  # what a span's peak may exceed the surface by, before its hinge is moved there
_NEAR = 0.7  # the utilisation from which it is worked out exactly
_GRID = np.linspace(0.0, 1.0, 33)


class Hardening(ABC):
    """The surface grows as (`offset` + min(α, `most`)) to a power, α following the flow."""

    offset: float
    most: float
    initial = 1.0

    @abstractmethod
    def rates(self, forces: Array, normals: Array, points: Indices) -> tuple[Array, Array]:
        """Return α per unit of plastic work, and the power, at points with these unit forces."""


@dataclass
class HoangHardening(Hardening):
    """Orbison's polynomial grows to 1.15² at the limit effective strain (Hoang 2008, ch. 6)."""

    # (points, 3) the effective strain of eq. 6.2 for a unit of each force's work, over its limit.
    strains: Array
    offset, most = 1.0, 0.3225

    def rates(self, forces: Array, normals: Array, points: Indices) -> tuple[Array, Array]:
        rate = self.most * (np.abs(normals) * self.strains[points]).sum(axis=1)
        return rate, 1 / orbison_degree(forces)


@dataclass
class RambergOsgood(Hardening):
    """The plastic curvature is Mpl/EI times the utilisation to the power `exponent`."""

    exponent: float
    work: Array  # Mpl²/EI times the length that each point stands for
    offset, most = 0.02, np.inf  # so small a plastic curvature is left out

    def __post_init__(self) -> None:
        self.initial = self.offset ** (1 / self.exponent)

    def rates(self, forces: Array, normals: Array, points: Indices) -> tuple[Array, Array]:
        return 1 / self.work[points], np.full(len(points), 1 / self.exponent)


@dataclass(frozen=True)
class Places:
    """Points at `t` along pieces, in order along the members."""

    piece: Indices
    t: Array
    capacities: Array  # (points, 3) Npl, Mpl,y and Mpl,z; inf for a force that does not count
    moving: Mask
    joint: Mask
    zone: Indices


@dataclass(frozen=True)
class _State:
    t: Array
    shapes: Array  # (points, 3, size) over the capacities
    enabled: Mask  # a moving point is not, while its piece has no peak inside
    active: Mask  # (points, functions)
    flow: Array  # (points, functions) the plastic work of this step
    strains: Array  # (members, size) before this step
    own: Array  # (points, 3) likewise, times the capacities
    size: Array  # of the surface, before this step
    hardened: Array  # α, likewise
    rate: Array
    power: Array


@dataclass(frozen=True)
class _Linear:
    points: Indices
    normals: Array  # (points, functions, 3); zero where not active
    excess: Array  # (points, functions)
    compliance: Array  # (points, functions, functions) flow for a unit of excess


class Hinges(Yielding):
    """Points that are rigid within their yield surface."""

    state: _State

    def __init__(
        self,
        basis: Basis,
        places: Places,
        surface: YieldSurface,
        hardening: Hardening | None = None,
    ) -> None:
        self.basis, self.places, self.surface, self.hardening = basis, places, surface, hardening
        self.member, count = basis.pieces.member[places.piece], len(places.t)
        self._work = elastic_work(basis, self.member, places.capacities)
        self._moving = moving = np.flatnonzero(places.moving)
        grid = self._shapes(np.repeat(moving, len(_GRID)), np.tile(_GRID, len(moving)))
        self._grid = grid.reshape(len(moving), 3 * len(_GRID), basis.size)
        zeros = np.zeros(count)
        self.state = _State(
            places.t,
            self._shapes(np.arange(count), places.t),
            ~places.moving,
            np.zeros((count, surface.count), dtype=bool),
            np.zeros((count, surface.count)),
            np.zeros((basis.structure.members, basis.size)),
            np.zeros((count, 3)),
            np.where(places.joint, 1.0, hardening.initial if hardening else 1.0),
            zeros,
            zeros,
            zeros,
        )

    def _shapes(self, points: Indices, t: Array) -> Array:
        places = self.places
        shapes = self.basis.shapes(places.piece[points], t) / places.capacities[points, :, None]
        # A moment that is applied at the very end of a member acts inside its joint.
        shapes[places.joint[points], 1:, self.basis.unknown :] = 0.0
        return shapes

    def _sizes(self) -> tuple[Array, Array]:
        """Return each surface's size after this step's flow, and its slope against the flow."""
        state, law = self.state, self.hardening
        if law is None:
            return state.size, state.rate
        hardened = state.hardened + state.rate * state.flow.sum(axis=1)
        before, after = (law.offset + np.minimum(a, law.most) for a in (state.hardened, hardened))
        size = state.size * (after / before) ** state.power
        return size, size * state.power * state.rate / after * (hardened < law.most)

    def linearise(self, forces: Array, strains: Array, flexibility: Array, firm: float) -> Indices:
        state = self.state
        points = np.flatnonzero(state.active.any(axis=1))
        member, shapes, active = self.member[points], state.shapes[points], state.active[points]
        values, normals, curvature = self.surface.derivatives(at_points(shapes, forces[member]))
        normals, flow = normals * active[..., None], state.flow[points]
        size, slope = (part[points] for part in self._sizes())
        own = firm / self._work[points]
        shared = slope / (own + slope * active.sum(axis=1))
        pairs = active[:, :, None] & active[:, None]
        compliance = pairs * (np.eye(active.shape[1]) - shared[:, None, None]) / own[:, None, None]
        excess = (values - size[:, None]) * active
        self._linear = _Linear(points, normals, excess, compliance)

        plastic = np.einsum("pc,pck->pk", flow + at_points(compliance, excess), normals)
        soft = normals.swapaxes(1, 2) @ compliance @ normals
        soft += flow.sum(axis=1)[:, None, None] * curvature
        strains += state.strains
        add_to_members(strains, member, np.einsum("pk,pki->pi", plastic, shapes))
        add_to_members(flexibility, member, shapes.swapaxes(1, 2) @ soft @ shapes)
        return member

    def further_flow(self, change: Array, excess: float = 1.0) -> Array:
        """Return (points, functions): what `change` adds to the flow, in the last linearisation."""
        linear, flow = self._linear, np.zeros_like(self.state.flow)
        moved = at_points(self.state.shapes[linear.points], change[self.member[linear.points]])
        beyond = excess * linear.excess + at_points(linear.normals, moved)
        flow[linear.points] = at_points(linear.compliance, beyond)
        return flow

    def strains_of(self, flow: Array) -> Array:
        """Return the members' strains for a `flow`, along the last linearisation's normals."""
        linear, strains = self._linear, np.zeros_like(self.state.strains)
        plastic = np.einsum("pc,pck->pk", flow[linear.points], linear.normals)
        parts = np.einsum("pk,pki->pi", plastic, self.state.shapes[linear.points])
        add_to_members(strains, self.member[linear.points], parts)
        return strains

    def lock(self, locked: Mask) -> None:
        """Take (points, functions) off their surfaces."""
        state = self.state
        self.state = replace(state, active=state.active & ~locked, flow=state.flow * ~locked)

    def _room(self, change: Array) -> tuple[Array, Array]:
        flow, further = self.state.flow, self.further_flow(change)
        backward = flow + further < -_BACKWARD * self._work[:, None]
        return further, np.divide(flow, -further, out=np.full_like(flow, np.inf), where=backward)

    def room(self, change: Array) -> float:
        return min(float(self._room(change)[1].min()), 1.0)

    def advance(self, change: Array, share: float) -> None:
        further, room = self._room(change)
        self.state = replace(self.state, flow=np.maximum(self.state.flow + share * further, 0.0))
        self.lock(room <= share * (1 + 1e-6))

    def drive(self, hinge: tuple[int, int], forces: Array) -> float:
        """Put a (point, function) on its surface; return its flow for one yield rotation."""
        active, enabled = self.state.active.copy(), self.state.enabled.copy()
        active[hinge] = enabled[hinge[0]] = True
        self.state = replace(self.state, active=active, enabled=enabled)
        self._set_rates(forces, np.array(hinge[:1]))
        return float(self._work[hinge[0]])

    def _excess(self, forces: Array) -> tuple[Indices, Array]:
        """Return the points that may be on their surface, and how far each function is beyond."""
        state, size = self.state, self._sizes()[0]
        unit = at_points(state.shapes, forces[self.member])
        near = (np.abs(unit) @ self.surface.intercepts > size) | state.active.any(axis=1)
        points = np.flatnonzero(near & state.enabled)
        return points, self.surface.values(unit[points]) - size[points, None]

    def admit(self, forces: Array) -> bool:
        points, excess = self._excess(forces)
        active = self.state.active[points]
        worst = np.where(active, -1.0, excess).argmax(axis=1)
        beyond = excess[np.arange(len(points)), worst] - (excess * active).max(axis=1).clip(0.0)
        chosen = np.flatnonzero(beyond > _OUTSIDE)
        if not len(chosen):
            return False
        admitted = self.state.active.copy()
        admitted[points[chosen], worst[chosen]] = True
        fresh = points[chosen[~active[chosen].any(axis=1)]]
        self.state = replace(self.state, active=admitted)
        self._set_rates(forces, fresh)
        return True

    def _set_rates(self, forces: Array, points: Indices) -> None:
        state = self.state
        if self.hardening is None or not len(points):
            return
        unit = at_points(state.shapes[points], forces[self.member[points]])
        values, normals, _ = self.surface.derivatives(unit)
        normal = normals[np.arange(len(points)), values.argmax(axis=1)]
        rate, power = state.rate.copy(), state.power.copy()
        rate[points], power[points] = self.hardening.rates(unit, normal, points)
        self.state = replace(state, rate=rate * ~self.places.joint, power=power)

    def error(self, forces: Array) -> float:
        return float(np.abs(self._linear.excess).max(initial=0.0))

    def _peaks(self, forces: Array) -> tuple[Array, Array]:
        """Return the t and the utilisation of each moving point's peak; -1 where it has none."""
        along = self._grid @ forces[self.member[self._moving], :, None]
        along = along.reshape(len(along), len(_GRID), 3)
        # Only a piece whose moments bulge can have a peak inside.
        chord = along[:, :1] + (along[:, -1:] - along[:, :1]) * _GRID[:, None]
        bulge = (np.abs(along - chord) @ self.surface.intercepts).max(axis=1)
        rough = np.abs(along) @ self.surface.intercepts
        inner = (rough[:, 1:-1] + bulge[:, None] / 4 > np.maximum(rough[:, :-2], rough[:, 2:])) & (
            rough[:, 1:-1] > _NEAR
        )
        t, peak = self.state.t[self._moving], np.full(len(along), -1.0)
        hot = np.flatnonzero(inner.any(axis=1))
        gauge = self.surface.gauge(along[hot], _NEAR)
        left, middle, right = gauge[:, :-2], gauge[:, 1:-1], gauge[:, 2:]
        crest = (middle >= np.maximum(left, right)) & (2 * middle - left - right > 1e-9)
        crest &= np.minimum(left, right) > _NEAR
        best = np.where(crest, middle, -1.0).argmax(axis=1)
        found = np.flatnonzero(crest.any(axis=1))
        left, middle, right = (part[found, best[found]] for part in (left, middle, right))
        shift = (right - left) / (2 * (2 * middle - left - right))
        t[hot[found]] = (best[found] + 1 + shift) * _GRID[1]
        peak[hot[found]] = middle + (right - left) * shift / 4
        return t, peak

    def _move(self, t: Array, peak: Array, which: Mask) -> None:
        state, points = self.state, self._moving[which]
        at, shapes, enabled = state.t.copy(), state.shapes.copy(), state.enabled.copy()
        at[points], enabled[points] = t[which], peak[which] > 0
        shapes[points] = self._shapes(points, t[which])
        self.state = replace(state, t=at, shapes=shapes, enabled=enabled)
        self.lock(state.active & ~enabled[:, None])

    def relocate(self, forces: Array) -> bool:
        if not len(self._moving):
            return False
        t, peak = self._peaks(forces)
        astray = peak > self._sizes()[0][self._moving] + _ASTRAY
        astray &= (np.abs(t - self.state.t[self._moving]) > 1e-3) | ~self.state.enabled[
            self._moving
        ]
        if astray.any():
            self._move(t, peak, astray)
            self.admit(forces)
        return bool(astray.any())

    def commit(self, forces: Array) -> None:
        state, linear = self.state, self._linear
        own = state.own.copy()
        own[linear.points] += np.einsum("pc,pck->pk", state.flow[linear.points], linear.normals)
        self.state = replace(
            state,
            flow=np.zeros_like(state.flow),
            strains=state.strains + self.strains_of(state.flow),
            own=own,
            size=self._sizes()[0],
            hardened=state.hardened + state.rate * state.flow.sum(axis=1),
        )
        if len(self._moving):
            t, peak = self._peaks(forces)
            which = (peak > 0) | state.enabled[self._moving]
            if which.any():
                self._move(t, peak, which)
        self._set_rates(forces, linear.points)

    def zones(self, forces: Array) -> Zones:
        state, places = self.state, self.places
        unit = at_points(state.shapes, forces[self.member])
        capacities = np.where(np.isfinite(places.capacities), places.capacities, 0.0)
        ripeness, flowing = self.surface.gauge(unit, _NEAR), state.active.any(axis=1)
        sharp = places.joint | (not isinstance(self.hardening, RambergOsgood))
        ripeness = np.where(flowing & sharp, np.maximum(ripeness, 1.0), ripeness * state.enabled)
        zones = Zones(
            self.member,
            self.basis.position(places.piece, state.t),
            places.joint,
            unit * capacities,
            state.own / places.capacities,
            ripeness,
            flowing,
        )
        return zones if places.zone[-1] + 1 == len(unit) else zones.merged(places.zone)


def elastic_work(basis: Basis, member: Indices, capacities: Array) -> Array:
    """Return Mpl² L / EI of members about the first axis that they bend about, else Npl² L / EA."""
    work = capacities**2 * basis.structure.frame.lengths[member, None] / basis.rigidity[member]
    work[:, 1:][
        basis.rigidity[member, 1:]
        >= (basis.rigidity[:, 0] * basis.structure.frame.lengths**2)[member, None]
    ] = np.inf
    known = work[:, (1, 2, 0)]
    first: Array = known[np.arange(len(work)), np.isfinite(known).argmax(axis=1)]
    return np.where(np.isfinite(first), first, 1.0)
