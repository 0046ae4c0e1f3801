"""The result of elastic `design`."""

from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any, Literal

from framedesign.model.schema import Model
from framedesign.optimise.problem import Progress
from framedesign.output.check import CheckResult
from framedesign.output.result import Result
from framedesign.output.tables import columns_of, data_frame, plain, ratio, text_table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class DesignResult(Result):
    """The lightest design that a search found.

    Attributes:
        status: `optimal` only where no lighter design can pass. `infeasible` where none was found;
            `message` then says why, and there is no mass, section, model or check.
        sections: The section of each group.
        lower_bound_kg: No design that passes is lighter. None where nothing is proved.
        continuous_mass_kg: The lightest passing design of continuous sections that was found. It
            is a local optimum, and so no lower bound.
        stopped: `time limit` or `interrupted`, if the search did not run to its end.
        model: The input with the chosen sections.
        check: The design's full check.
    """

    status: Literal["optimal", "feasible", "infeasible"]
    mass_kg: float | None
    sections: dict[str, str]
    utilisation: float | None
    lower_bound_kg: float | None
    continuous_mass_kg: float | None
    iterations: int
    analyses: int
    seconds: float
    stopped: Literal["time limit", "interrupted"] | None
    message: str | None
    model: Model | None
    check: CheckResult | None
    _history: tuple[Progress, ...]

    @property
    def groups(self) -> "pd.DataFrame":
        """Each group's section, mass, and the rule or the limit on it that is used most."""
        return self.check.groups if self.check else data_frame({"group": []}, "group")

    @property
    def history(self) -> "pd.DataFrame":
        """Each lighter design, as it was found."""
        names = [field.name for field in fields(Progress)]
        return data_frame(columns_of([asdict(step) for step in self._history], names))

    def to_dict(self) -> dict[str, Any]:
        hidden = ("model", "check", "_history")
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in hidden}
        checked = self.check.to_dict() if self.check else {"groups": {}, "limits": []}
        return {**values, "groups": checked["groups"], "limits": checked["limits"]}

    def __str__(self) -> str:
        effort = f"{self.iterations} iterations, {self.analyses} analyses, {self.seconds:.1f} s"
        effort += f" ({self.stopped})" if self.stopped else ""
        if self.check is None or self.mass_kg is None:
            why = "\n".join(map(plain, (self.message or "").splitlines()))
            return f"{why}\n\nStatus: infeasible; {effort}"
        names = (
            "group",
            "section",
            "mass_kg",
            "utilisation",
            "clause",
            "rule",
            "member",
            "combination",
        )
        lines = [
            f"Mass: {self.mass_kg:.1f} kg, at a utilisation of {ratio(self.utilisation)} ({self.check._basis()})"
        ]
        if self.continuous_mass_kg is not None and self.continuous_mass_kg != self.mass_kg:
            lines.append(
                f"With continuous sections: {self.continuous_mass_kg:.1f} kg (a local optimum, no bound)"
            )
        if self.status == "optimal":
            standing = "optimal: no lighter design passes"
        elif self.lower_bound_kg is None:
            standing = "feasible: it passes, but is not proved to be the lightest"
        else:
            gap = 100 * (1 - self.lower_bound_kg / self.mass_kg)
            standing = (
                f"feasible: no design below {self.lower_bound_kg:.1f} kg passes (gap {gap:.1f} %)"
            )
        lines += [f"Status: {standing}", f"Search: {effort}"]
        table = text_table(columns_of(self.check._groups, names))
        return "\n\n".join([table, *self.check._limits_text(), "\n".join(lines)])
