"""The first-order relaxation that keeps compatibility.

Each member has forces of its own for each section, which vanish unless that section is taken. Its
deformation is the sum of what they cause. This is the convex hull of the member's choices, and it
is exact once each group takes a single section.
"""

import itertools

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, diags_array

from framedesign.arrays import Array, Indices, Mask
from framedesign.mechanics.builder import BENDING, ELONGATION, TWIST
from framedesign.optimise.proof.free_moments import FreeMoments, thermal_gradients
from framedesign.optimise.proof.mixture import Mixture
from framedesign.optimise.proof.programme import Certifier
from framedesign.optimise.proof.statics import Statics, Stations


class Hull:
    """Bounds the cost of the passing designs in one box after another."""

    def __init__(self, statics: Statics, open_: Mask, ceiling: float) -> None:
        """Cover the sections that are `open_`; no bound is above `ceiling`."""
        self.statics, self._mixture = statics, Mixture(statics, open_, ceiling)
        capacities, group = statics.capacities, statics.frame.group
        self._member, section = np.nonzero(open_[group])
        self._at = capacities.kind[self._member], section
        self._take = self._mixture.take[group[self._member], section]
        self._weight = self._mixture.mixed(group, capacities.weight[capacities.kind])
        self._stations, self._free = Stations(statics.checker, 2), FreeMoments.of(statics.loads)
        for state in statics.ultimate:
            self._add_state(int(state))
        self._certifier = Certifier(self._mixture.programme)

    def bounds(self, open_: Mask, enough: float) -> tuple[float, Array, Array]:
        """Return a box's bound, its bound with each section, and the shares that reach it.

        The solver may stop once the bound is `enough`.
        """
        take = self._mixture.take
        bound, gains, values = self._certifier.solve(take, open_, enough)
        return bound, bound + gains, values

    def _add_state(self, state: int) -> None:
        statics, programme, structure = (
            self.statics,
            self._mixture.programme,
            self.statics.structure,
        )
        capacities, frame, member, at = statics.capacities, statics.frame, self._member, self._at
        loads, take, factor = statics.loads, self._take, statics.factors[state]
        reach = np.where(statics.bare, np.inf, 0.0)
        reach[np.flatnonzero(statics.sprung)] = np.inf
        moves = programme.add_columns(reach.shape, 0.01, -reach, reach)
        axial = programme.add_columns(
            member.shape, np.maximum(capacities.push, capacities.pull)[at], -1
        )
        reach = np.where(structure.joints[member] > 0, np.inf, 0.0)
        bending = programme.add_columns(
            reach.shape, capacities.moments[at][..., None], -reach, reach
        )
        # Nothing limits a torque here, so nothing ties it to the sections or to the twist.
        reach = np.where(statics.greatest(capacities.GJ[capacities.kind]) > 0, np.inf, 0.0)
        torque = programme.add_columns(reach.shape, 1e4, -reach, reach)

        def summed(
            deformation: int, *terms: tuple[ArrayLike, ArrayLike], owner: Indices = member
        ) -> csr_array:
            to = (owner * structure.size + deformation, np.arange(len(owner)))
            gather = csr_array((np.ones(len(owner)), to), (structure.B.shape[0], len(owner)))
            return csr_array(gather @ programme.terms(terms))

        lengths, weight = frame.lengths[member], capacities.weight[at]
        heat = (loads.temperature[state, :, 0] * frame.of_steel("expansion"))[member]
        forces = summed(ELONGATION, (1, axial)) + summed(
            TWIST, (1, torque), owner=np.arange(len(torque))
        )
        strains = summed(
            ELONGATION, (lengths / (factor * capacities.EA[at]), axial), (heat * lengths, take)
        )
        mean, skew = (
            part[0, state, member] + part[1, state, member] * weight[:, None]
            for part in (self._free.mean, self._free.skew)
        )
        heated = (
            thermal_gradients(loads)[state, member] * capacities.per_depth[at] * lengths[:, None]
        )
        tied = np.zeros((structure.members, structure.size), dtype=bool)
        tied[:, ELONGATION] = True
        for plane, end in np.ndindex(structure.planes, 2):
            joint, deformation = structure.joints[:, plane, end], BENDING + 3 * plane + end
            flexibility, own = (
                lengths / (factor * capacities.EI[at][:, plane]),
                bending[:, plane, end],
            )
            free = mean[:, plane] / 2 + (2 * end - 1) * skew[:, plane] / 6
            tied[:, deformation] = joint > 0
            forces += summed(deformation, (1, own))
            strains += summed(
                deformation,
                (flexibility / 3 + 1 / np.where(joint > 0, joint, np.inf)[member], own),
                (flexibility / 6, bending[:, plane, 1 - end]),
                (flexibility * free + heated[:, plane] / 2, take),
            )

        settlement, springs = loads.settlement[state].ravel(), diags_array(frame.springs.ravel())
        moved = programme.terms([(1, moves), (settlement * frame.held.ravel(), programme.one)])
        programme.add_matrix((structure.B @ moved - strains)[np.flatnonzero(tied)], equal=True)
        resisted = structure.B.T @ forces + springs @ (
            moved - programme.terms([(settlement, programme.one)])
        )
        balance = csr_array(resisted - self._mixture.applied_forces(state, self._weight))
        programme.add_matrix(
            balance[np.flatnonzero(statics.bare | (statics.sprung & ~statics.spins))], equal=True
        )
        drifts, limits = statics.drifts
        for sign in (1, -1):
            programme.add_matrix(
                sign * drifts @ moved - programme.terms([(limits[state], programme.one)])
            )
        self._add_strength(state, axial, bending)

    def _add_strength(self, state: int, axial: Indices, bending: Indices) -> None:
        stations, capacities, planes = self._stations, self.statics.capacities, bending.shape[1]
        pair, station = np.nonzero(self._member[:, None] == stations.member)
        at, t = (self._at[0][pair], self._at[1][pair]), stations.at[station, None]
        free = (
            stations.applied[state, station]
            + stations.per_weight[state, station] * capacities.weight[at][:, None]
        )
        facets = self.statics.all_facets[at]
        for signs in itertools.product((1, -1), repeat=planes):
            signed = facets * [1, *signs]
            # A facet that has no moment in a plane needs only one of its signs.
            signed *= ((facets[..., 1:] > 0) | (np.array(signs) > 0)).all(axis=-1, keepdims=True)
            moments = [
                (signed[..., 1 + plane] * share, bending[pair, plane, end, None])
                for plane in range(planes)
                for end, share in enumerate((1 - t, t))
            ]
            constant = (signed * free[:, None]).sum(axis=-1) - signed.any(axis=-1)
            self._mixture.programme.add_rows(
                (signed[..., 0], axial[pair, None]), *moments, (constant, self._take[pair, None])
            )
