"""The result of elastic `design`."""

import math
from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any, Literal

from framedesign.model.schema import Model
from framedesign.optimise.problem import Progress
from framedesign.output.check import GROUP_COLUMNS, CheckResult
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
        objective: What was minimised: `mass`, `cost` or `carbon`. `objective_value` is the
            design's, and `objective_bound` is proved. Only mass has a `lower_bound_kg`.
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
    objective: str
    objective_value: float | None
    objective_bound: float | None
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
        checked = (
            self.check.to_dict() if self.check else {"groups": {}, "limits": [], "scope": None}
        )
        return {**values, **{key: checked[key] for key in ("groups", "limits", "scope")}}

    def __str__(self) -> str:
        effort = f"{self.iterations} iterations, {self.analyses} analyses, {self.seconds:.1f} s"
        effort += f" ({self.stopped})" if self.stopped else ""
        if self.check is None:
            why = "\n".join(map(plain, (self.message or "").splitlines()))
            return f"{why}\n\nStatus: infeasible; {effort}"
        at = f"at a utilisation of {ratio(self.utilisation)} ({self.check._basis()})"
        lines = [f"Mass: {self.mass_kg:.1f} kg, {at}"]
        if self.objective != "mass":
            lines.append(f"{self.objective.capitalize()}: {self.objective_value:.1f}")
        if self.continuous_mass_kg not in (None, self.mass_kg):
            mass = f"{self.continuous_mass_kg:.1f} kg"
            lines.append(f"With continuous sections: {mass} (a local optimum, no bound)")
        lines += [f"Status: {self._standing()}", f"Search: {effort}"]
        table = text_table(columns_of(self.check._groups, GROUP_COLUMNS))
        return "\n\n".join([table, *self.check._limits_text(), self.check._scope, "\n".join(lines)])

    def _standing(self) -> str:
        if self.status == "optimal":
            return f"optimal: no design of less {self.objective} passes"
        if self.objective_bound is None or self.objective_value is None:
            return "feasible: it passes, but is not proved to be the best"
        gap = 100 * (1 - self.objective_bound / self.objective_value)
        # Rounded down, so that what is printed is proved too.
        least = f"{math.floor(10 * self.objective_bound) / 10:.1f}"
        least += " kg" if self.objective == "mass" else f" in {self.objective}"
        return f"feasible: no design below {least} passes (a gap of {gap:.1f} %)"
