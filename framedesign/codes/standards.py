"""Each design code as the checker sees it: its rules, and what it asks of the analysis."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from framedesign.analysis.elastic import Response
from framedesign.analysis.setting import Setting
from framedesign.analysis.stiffness import Stiffness
from framedesign.codes import env1993, stress
from framedesign.codes.aisc360.check import check_members as check_aisc360
from framedesign.codes.en1993.check import check_members as check_en1993
from framedesign.codes.en1993.parameters import Parameters
from framedesign.codes.rules import Rules
from framedesign.errors import InputError
from framedesign.sections.table import SectionTable

# Given the response to some ULS states and each member's section, returns a better response for
# each state (by its index in the response) that the code wants analysed again.
Reanalysis = Callable[[Stiffness, Response, SectionTable], dict[int, Response]]


@dataclass(frozen=True)
class Standard:
    """A design code with the model's options."""

    rules: Rules
    checks_buckling: bool = True
    stiffness_factor: float = 1.0  # on every stiffness, in ULS combinations
    reanalysis: Reanalysis | None = None
    # The clause that asks for a least critical factor, and that factor.
    critical_factor: tuple[str, float] | None = None


def standard_of(setting: Setting) -> Standard:
    """Return the model's code, once sure that it covers the frame."""
    frame, options = setting.frame, setting.frame.model.design
    for steel in (frame.steels[index] for index in np.unique(frame.steel)):
        if not steel.fy_steps:
            text = "the check needs the yield strength. Give the material a `grade` or an `fy`."
            raise InputError(frame.message(("materials", steel.name), text))
    if options.code == "stress":
        setting.require("Wel_y", "for its bending stress", setting.bent_about(1))
        setting.require("Wel_z", "for its bending stress", setting.bent_about(2))
        rules = partial(stress.check_members, gamma_M0=options.gamma_M0 or 1.0)
        return Standard(rules, checks_buckling=False)
    if options.code == "ENV1993":
        _require_restrained_plane_frame(setting)
        M0, M1 = options.gamma_M0 or 1.1, options.gamma_M1 or 1.1
        return Standard(partial(env1993.check_members, gamma_M0=M0, gamma_M1=M1))
    if options.code == "AISC360":
        return Standard(check_aisc360, stiffness_factor=0.8)
    parameters = Parameters(options.gamma_M0 or 1.0, options.gamma_M1 or 1.0)
    least = ("5.2.1 critical factor", 10.0) if frame.model.analysis.order == 1 else None
    return Standard(partial(check_en1993, parameters=parameters), critical_factor=least)


def _require_restrained_plane_frame(setting: Setting) -> None:
    frame = setting.frame
    if not frame.plane:
        text = "ENV1993 covers plane frames only. Use `code: EN1993`."
        raise InputError(frame.message(("design", "code"), text))
    for at_fault, cause in (
        (~frame.restrained, "does not check buckling out of plane, so it needs `restrained: true`"),
        (setting.structure.about[:, 0] == 2, "covers bending about the strong axis only"),
    ):
        if at_fault.any():
            name = frame.member_names[int(at_fault.argmax())]
            text = f"ENV1993 {cause}. Change that for member {name}, or use `code: EN1993`."
            raise InputError(frame.message(("design", "code"), text))
