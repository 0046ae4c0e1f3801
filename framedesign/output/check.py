"""The result of `check`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from framedesign.codes.checker import PASSES, Assessment, Checker
from framedesign.codes.findings import LimitFindings, limit_findings, member_findings
from framedesign.model.schema import Model
from framedesign.output.result import Result
from framedesign.output.tables import columns_of, data_frame, ratio, text_table, unit_names

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]
_RULE = ("utilisation", "clause", "rule", "combination", "position")
_LIMIT = (
    *("kind", "clause", "utilisation", "value", "allowed", "combination"),
    *("member", "node", "direction", "position"),
)
_GROUP = ("group", "section", "mass_kg", "utilisation", "clause", "rule", "member", "combination")
_MOST_ROWS = 40


@dataclass(frozen=True, repr=False, eq=False)
class CheckResult(Result):
    """How fully each member and each limit is used.

    Attributes:
        ok: Whether no utilisation is above 1.
        utilisation: The greatest, of members and limits alike.
    """

    ok: bool
    mass_kg: float
    utilisation: float
    _model: Model
    _members: list[Row]  # each with its `checks`
    _limits: list[Row]
    _groups: list[Row]

    @classmethod
    def _of(cls, checker: Checker, assessment: Assessment) -> Self:
        members = _member_rows(checker, assessment)
        findings = limit_findings(checker, assessment)
        limits = [
            _limit_row(checker, f, int((f.moved / f.gauges.allowed).argmax())) for f in findings
        ]
        limits += _stability_rows(checker, assessment)
        return cls(
            assessment.passes,
            checker.setting.mass(assessment.sections),
            assessment.utilisation,
            checker.setting.frame.model,
            members,
            limits,
            _group_rows(checker, assessment, members, findings),
        )

    @property
    def members(self) -> "pd.DataFrame":
        """Each member's section and its governing rule."""
        return data_frame(
            columns_of(self._members, ("member", "group", "section", *_RULE)), "member"
        )

    @property
    def checks(self) -> "pd.DataFrame":
        """Every rule that applies to each member, in its worst combination."""
        rows = [{"member": m["member"], **check} for m in self._members for check in m["checks"]]
        return data_frame(columns_of(rows, ("member", *_RULE)))

    @property
    def limits(self) -> "pd.DataFrame":
        """Each of the model's limits, at its worst; then any that the code sets on the frame."""
        return data_frame(columns_of(self._limits, _LIMIT))

    @property
    def groups(self) -> "pd.DataFrame":
        """Each group's section, mass, and the rule or the limit on it that is used most."""
        return data_frame(columns_of(self._groups, _GROUP), "group")

    def to_dict(self) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "mass_kg": self.mass_kg,
            "utilisation": self.utilisation,
            "code": self._model.design.code,
            "order": self._model.analysis.order,
            "units": unit_names(self._model.units),
            "members": {row["member"]: _without(row, "member") for row in self._members},
            "limits": [dict(row) for row in self._limits],
            "groups": {row["group"]: _without(row, "group") for row in self._groups},
        }

    def _limits_text(self) -> list[str]:
        if not self._limits:
            return []
        table = dict(columns_of(self._limits, ("utilisation", "value", "allowed", "combination")))
        places = [
            " ".join(filter(None, (row["member"] or row["node"], row["direction"]))) or None
            for row in self._limits
        ]
        return [text_table({"limit": [r["clause"] for r in self._limits], **table, "at": places})]

    def _basis(self) -> str:
        order = "first" if self._model.analysis.order == 1 else "second"
        return f"{self._model.design.code} rules, {order} order"

    def __str__(self) -> str:
        rows = sorted(self._members, key=lambda row: -(row["utilisation"] or 0.0))
        failing = sum((row["utilisation"] or 0.0) > PASSES for row in (*rows, *self._limits))
        verdict = "PASSES" if self.ok else f"FAILS ({failing} above 1)"
        summary = (
            f"{verdict}: greatest utilisation {ratio(self.utilisation)}, mass {self.mass_kg:.1f} kg "
            f"({self._basis()}; lengths in {self._model.units.length})"
        )
        table = text_table(columns_of(rows, ("member", "section", *_RULE)), _MOST_ROWS)
        return "\n\n".join([table, *self._limits_text(), summary])


def _without(row: Row, key: str) -> Row:
    return {name: value for name, value in row.items() if name != key}


def _member_rows(checker: Checker, assessment: Assessment) -> list[Row]:
    frame, found = checker.setting.frame, member_findings(checker, assessment)
    checks: list[list[Row]] = [[] for _ in frame.member_names]
    if found:
        names = checker.states.loads.names
        positions = found.position / frame.model.units.scale("length")
        applies = (found.values > 0) | (
            np.arange(len(found.values))[:, None] == found.values.argmax(0)
        )
        at = np.nonzero(applies)
        columns = (*at, found.values[at], found.state[at], positions[at])
        for rule, member, value, state, x in zip(*(c.tolist() for c in columns), strict=True):
            row = (value, found.clauses[rule], found.titles[rule], names[state], x)
            checks[member].append(dict(zip(_RULE, row, strict=True)))
    return [
        {
            "member": name,
            "group": frame.groups[group].name if frame.groups[group].declared else None,
            "section": assessment.sections.names[group],
            **max(rows, key=lambda row: row["utilisation"], default=dict.fromkeys(_RULE)),
            "checks": rows,
        }
        for name, group, rows in zip(frame.member_names, frame.group, checks, strict=True)
    ]


def _limit_row(checker: Checker, found: LimitFindings, index: int) -> Row:
    frame, gauges = checker.setting.frame, found.gauges
    kind, item, length = gauges.limit.kind, gauges.item[index], frame.model.units.scale("length")
    return {
        "kind": kind,
        "clause": gauges.clause,
        "utilisation": float(found.moved[index] / gauges.allowed[index]),
        "value": float(found.moved[index] / length),
        "allowed": float(gauges.allowed[index] / length),
        "combination": checker.states.loads.names[found.state[index]],
        "member": None if kind == "sway" else frame.member_names[item],
        "node": frame.node_names[item] if kind == "sway" else None,
        "direction": None if kind == "deflection" else "XY"[gauges.direction[index]],
        "position": float(found.position[index] / length) if kind == "deflection" else None,
    }


def _stability_rows(checker: Checker, assessment: Assessment) -> list[Row]:
    least, factor = assessment.least_critical_factor, assessment.critical_factor
    if not least or np.isinf(factor):
        return []
    state = next(
        batch.states[state]
        for batch in assessment.batches
        for state, modes in batch.modes.items()
        if factor in modes.factors
    )
    asked = checker.standard.critical_factor if checker.standard else None
    clause = f"{asked[0] if asked else 'critical factor'} ≥ {least:g}"
    row = (
        "critical_factor",
        clause,
        least / factor,
        factor,
        least,
        checker.states.loads.names[state],
    )
    return [dict.fromkeys(_LIMIT) | dict(zip(_LIMIT, row, strict=False))]


def _group_rows(
    checker: Checker, assessment: Assessment, members: list[Row], limits: list[LimitFindings]
) -> list[Row]:
    frame = checker.setting.frame
    governing: list[Row] = [dict.fromkeys(_GROUP) for _ in frame.groups]

    def offer(group: int, row: Row) -> None:
        best = governing[group]["utilisation"]
        if row["utilisation"] is not None and (best is None or row["utilisation"] > best):
            governing[group] = row

    for group, row in zip(frame.group, members, strict=True):
        offer(group, row)
    for found in (found for found in limits if found.gauges.limit.kind != "sway"):
        values, groups = found.moved / found.gauges.allowed, frame.group[found.gauges.item]
        for group in np.unique(groups):
            row = _limit_row(checker, found, int(np.where(groups == group, values, -1).argmax()))
            offer(group, {**row, "rule": "limit"})
    masses = (checker.setting.mass_per_area * assessment.sections.A).tolist()
    return [
        {key: row.get(key) for key in _GROUP}
        | {"group": group.name, "section": name, "mass_kg": mass}
        for row, group, name, mass in zip(
            governing, frame.groups, assessment.sections.names, masses, strict=True
        )
    ]
