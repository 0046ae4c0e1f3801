"""Analyses a frame with given sections and judges it: strength, stability and limits."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from framedesign.analysis.buckling import Modes, buckling_modes
from framedesign.analysis.deflection import Deflections, Peaks
from framedesign.analysis.elastic import Response, analyse, batches
from framedesign.analysis.setting import Setting
from framedesign.arrays import Array, Indices, Mask
from framedesign.codes.combinations import combinations_of
from framedesign.codes.lengths import BucklingLengths
from framedesign.codes.limits import Gauges, gauges_of
from framedesign.codes.rules import Forces, Members, Refusal, Verdict, Working
from framedesign.codes.standards import Standard
from framedesign.codes.stations import Parts, Rows
from framedesign.codes.sway import States
from framedesign.errors import FrameWarning, InputError, SolverError
from framedesign.mechanics.loads import Loads
from framedesign.mechanics.members import MemberStates, Properties
from framedesign.sections.table import SectionTable

# A design passes up to this utilisation, so that round-off cannot fail one that is exactly at 1.
PASSES = 1 + 1e-9


@dataclass(frozen=True)
class Strength:
    """The rules' verdict on a block of rows."""

    rows: Rows
    members: Members
    verdict: Verdict
    values: Array  # (rules, rows): each rule's greatest utilisation
    station: Indices  # (rules, rows): where it is; -1 for a rule on the whole member


@dataclass(frozen=True)
class Movement:
    """One limit under some states."""

    gauges: Gauges
    state: Indices
    moved: Array  # (states, items); signed for drift and sway

    @property
    def values(self) -> Array:
        return np.abs(self.moved) / self.gauges.allowed


@dataclass(frozen=True)
class Batch:
    """The findings on one response. A state within it is `states[state]` of the checker's."""

    states: Indices
    response: Response
    strength: list[Strength]
    movements: list[Movement]
    peaks: Peaks | None
    modes: dict[int, Modes]  # of the states whose critical factor was needed


@dataclass(frozen=True, eq=False)
class Assessment:
    """All that was found of one design."""

    sections: SectionTable  # one for each group
    batches: list[Batch]
    least_critical_factor: float  # that is asked for, or 0

    @cached_property
    def critical_factor(self) -> float:
        """The least of those that were computed."""
        found = [f for b in self.batches for modes in b.modes.values() for f in modes.factors]
        return float(min(found, default=np.inf))

    @cached_property
    def utilisation(self) -> float:
        found = [block.values.max() for batch in self.batches for block in batch.strength]
        found += [moved.values.max() for batch in self.batches for moved in batch.movements]
        return float(np.max([*found, self.least_critical_factor / self.critical_factor]))

    @cached_property
    def refused(self) -> bool:
        blocks = (block for batch in self.batches for block in batch.strength)
        return any(refusal.rows.any() for block in blocks for refusal in block.verdict.refusals)

    @property
    def passes(self) -> bool:
        return self.utilisation <= PASSES and not self.refused


class Checker:
    """Everything about a check that does not depend on the sections."""

    def __init__(
        self, setting: Setting, standard: Standard | None, least_critical_factor: float = 0.0
    ) -> None:
        """Prepare a check; without a `standard`, only of the limits and the critical factor."""
        frame = setting.frame
        self.setting, self.standard, self.order = setting, standard, frame.model.analysis.order
        if standard and standard.critical_factor:
            least_critical_factor = max(least_critical_factor, standard.critical_factor[1])
        self.least_critical_factor = least_critical_factor
        self.stiffness = setting.stiffness(self.order)
        self.deflections = Deflections(setting.structure)
        combinations = combinations_of(frame, judging=True)
        self.gauges = gauges_of(self.deflections, combinations)
        if standard and all(combination.state != "ULS" for combination in combinations):
            text = "there is no ULS combination, so strength cannot be checked. Add one."
            if not self.gauges:
                raise InputError(frame.message(("combinations",), text))
            warnings.warn(frame.message(("combinations",), text), FrameWarning, stacklevel=2)

        limited = {name for gauges in self.gauges for name in gauges.combinations}
        ultimate = standard is not None or least_critical_factor > 0
        used = [c for c in combinations if c.name in limited or (ultimate and c.state == "ULS")]
        self.states = States.of(setting, used, judging=True)
        self.ultimate: Mask = np.array([c.state == "ULS" for c in self.states.combinations])
        self._limited = [np.isin(self.states.loads.names, g.combinations) for g in self.gauges]
        self._batches = self._plan_batches()

        spans = self.deflections.spans
        self.lengths = BucklingLengths(self.stiffness, spans, self.order)
        keys = [*self.lengths.system, *self.lengths.derived, self.lengths.lateral, frame.restrained]
        self.parts = Parts(setting.structure, spans, np.column_stack(keys))
        self.analyses = 0

    def _plan_batches(self) -> list[tuple[Indices, Loads, float]]:
        """Return the states that are analysed together, and the factor on their stiffness."""
        softening = self.standard.stiffness_factor if self.standard else 1.0
        factors = np.where(self.ultimate, softening, 1.0)
        return [
            (states, self.states.loads.take(states), float(factor))
            for factor in np.unique(factors)
            for states in batches(self.setting.structure, np.flatnonzero(factors == factor))
        ]

    def assess(self, sections: SectionTable, *, sound: bool = False) -> Assessment:
        """Analyse and judge the frame with a section for each group.

        Args:
            sound: Whether the frame is already known to be no mechanism.

        Raises:
            UnstableError: The frame is a mechanism, or buckles in second order.
        """
        self.analyses += 1
        of_members = sections.take(self.setting.frame.group)
        nominal = Properties.of(self.setting.structure, of_members)
        judged = []
        for states, loads, factor in self._batches:
            properties = replace(
                nominal, EA=factor * nominal.EA, GJ=factor * nominal.GJ, EI=factor * nominal.EI
            )
            response = analyse(self.stiffness, loads, properties, self.order, sound=sound)
            again = {}
            if self.standard and self.standard.reanalysis and self.ultimate[states].any():
                again = self.standard.reanalysis(self.stiffness, response, of_members)
                again = {s: better for s, better in again.items() if self.ultimate[states[s]]}
            kept = ~np.isin(np.arange(len(states)), list(again))
            judged.append(self._judge(states, kept, response, of_members))
            for state, better in again.items():
                judged.append(self._judge(states[[state]], np.ones(1, bool), better, of_members))
        return Assessment(sections, judged, self.least_critical_factor)

    def require_sound(self, assessment: Assessment) -> None:
        """Make the test for a mechanism that `assess` was told to skip."""
        for _, loads, _ in self._batches:
            properties = self.setting.properties(assessment.sections)
            members = MemberStates(loads, properties, None)
            self.stiffness.require_sound(members.stiffness[0], loads.forces(properties.weight))

    def _judge(
        self, states: Indices, kept: Mask, response: Response, sections: SectionTable
    ) -> Batch:
        ultimate = np.flatnonzero(kept & self.ultimate[states])
        modes: dict[int, Modes] = {}
        if self.least_critical_factor:
            self._add_modes(modes, response, ultimate)
        strength = []
        if self.standard and len(ultimate):
            for rows in self.parts.rows(response, ultimate, sections):
                members = self._members(rows, sections, response, modes)
                strength.append(self._strength(rows, members))

        movements, peaks = [], None
        for gauges, limited in zip(self.gauges, self._limited, strict=True):
            if not len(state := np.flatnonzero(kept & limited[states])):
                continue
            if gauges.matrix is None:
                peaks = peaks or self.deflections.peaks(response)
                moved = peaks.size[state][:, gauges.item]
            else:
                moved = (gauges.matrix @ response.displacements[state].T).T
            movements.append(Movement(gauges, state, moved))
        return Batch(states, response, strength, movements, peaks, modes)

    def _add_modes(self, modes: dict[int, Modes], response: Response, states: Indices) -> None:
        if not (missing := [int(state) for state in states if state not in modes]):
            return
        if self.order == 2:
            members = response.members
            response = analyse(self.stiffness, members.loads, members.properties, 1, sound=True)
        # With several modes an optimiser sees the next one before it takes over.
        count = 3 if self.least_critical_factor else 1
        modes.update({s: buckling_modes(self.stiffness, response, s, count) for s in missing})

    def _members(
        self, rows: Rows, sections: SectionTable, response: Response, modes: dict[int, Modes]
    ) -> Members:
        frame, lengths = self.setting.frame, self.lengths
        lead = self.parts.lead[rows.part]
        section, E = sections.take(lead), frame.of_steel("E")[lead]
        buckling = lengths.system[:, lead]
        if self.standard and self.standard.checks_buckling and lengths.derived.any():
            euler = np.pi**2 * E * np.array([section.Iy, section.Iz])
            compression = -rows.forces.N.min(axis=1)
            derive = lengths.derived[:, lead] & (compression > 1e-6 * euler / buckling**2)
            self._add_modes(modes, response, np.unique(rows.state[derive.any(axis=0)]))
            factors = np.full(len(response.displacements), np.inf)
            factors[list(modes)] = [found.factors.min(initial=np.inf) for found in modes.values()]
            critical = np.where(derive, factors[rows.state] * np.maximum(compression, 1e-9), np.inf)
            buckling = np.fmax(buckling, np.sqrt(euler / critical))
        free_end = lengths.free_end[lead]
        return Members(
            section=section,
            E=E,
            G=frame.of_steel("G")[lead],
            **self._strengths(lead, section),
            length=self.parts.spans.length[lead],
            buckling_length_y=buckling[0],
            buckling_length_z=buckling[1],
            ltb_length=lengths.lateral[lead],
            ltb_restraints=np.zeros((len(lead), 0)),
            load_height=np.zeros(len(lead)),
            restrained=frame.restrained[lead],
            free_end=np.where(self.parts.backward[rows.part, None], free_end[:, ::-1], free_end),
            sways=lengths.sways[:, lead].T,
        )

    def _strengths(self, member: Indices, section: SectionTable) -> dict[str, Array]:
        frame, thickness = self.setting.frame, section.thickness
        fy, fu, nominal = np.empty((3, len(member)))
        for index, steel in enumerate(frame.steels):
            rows = frame.steel[member] == index
            fy[rows], fu[rows] = steel.fy(thickness[rows]), steel.fu(thickness[rows])
            nominal[rows] = steel.fy(np.zeros(1))
        return {"fy": fy, "fu": fu, "nominal_fy": nominal}

    def with_sections(self, members: Members, member: Indices, section: SectionTable) -> Members:
        """Return `members`, which are the frame's `member`, with other sections."""
        strengths = self._strengths(member, section)
        return replace(members, section=section, fy=strengths["fy"], fu=strengths["fu"])

    def verdict(self, members: Members, forces: Forces, working: Working | None = None) -> Verdict:
        """Return the code's verdict, refusing too what is thicker than its grade's table."""
        assert self.standard is not None
        too_thick = np.isnan(members.fy)
        members = replace(members, fy=np.where(too_thick, members.nominal_fy, members.fy))
        verdict = self.standard.rules(members, forces, working or Working())
        reason = "the section is thicker than its grade's table covers. Give the material an `fy`."
        return replace(verdict, refusals=[*verdict.refusals, Refusal(reason, too_thick)])

    def _strength(self, rows: Rows, members: Members) -> Strength:
        verdict = self.verdict(members, rows.forces)
        values = np.empty((len(verdict.utilisations), len(rows.part)))
        station = np.full(values.shape, -1)
        for rule, utilisation in enumerate(verdict.utilisations):
            if utilisation.values.ndim == 1:
                values[rule] = utilisation.values
            else:
                own = np.where(rows.forces.own, utilisation.values, -1.0)
                values[rule], station[rule] = own.max(axis=1), own.argmax(axis=1)
        if not np.isfinite(values).all():
            rule, row = np.argwhere(~np.isfinite(values))[0]
            name = self.setting.frame.member_names[self.parts.lead[rows.part[row]]]
            text = (
                f"{verdict.utilisations[rule].clause} cannot be computed for section "
                f"{members.section.names[row]}. Check its properties and their units."
            )
            raise SolverError(self.setting.frame.message(("members", name), text))
        return Strength(rows, members, verdict, values, station)
