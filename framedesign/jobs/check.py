"""`check`."""

import warnings

from framedesign.analysis.buckling import buckling_modes
from framedesign.analysis.setting import Setting
from framedesign.codes.checker import Assessment, Checker
from framedesign.codes.findings import refusals
from framedesign.codes.standards import standard_of
from framedesign.errors import FrameWarning, InputError
from framedesign.jobs.elastic import warn_of_large_turns
from framedesign.jobs.preparation import ModelLike, one_thread, prepare
from framedesign.output.check import CheckResult

_FIRST_ORDER_HOLDS = 10.0  # EN 1993-1-1, 5.2.1(3)


@one_thread
def check(model: ModelLike, *, order: int | None = None, code: str | None = None) -> CheckResult:
    """Check the present sections against the model's code and limits.

    Args:
        model: A model, or the path of a model file.
        order: 1 or 2, in place of the model's `analysis.order`.
        code: In place of the model's `design.code`.

    Raises:
        InputError: The model is wrong, or the code does not cover a member.
        UnstableError: The frame is a mechanism, or buckles in second order.
    """
    setting = Setting(prepare(model, {"analysis.order": order, "design.code": code}))
    checker = Checker(setting, standard_of(setting))
    assessment = checker.assess(setting.sections())
    require_covered(checker, assessment)
    return report(checker, assessment)


def require_covered(checker: Checker, assessment: Assessment) -> None:
    """Raise InputError if the code refuses to judge a member."""
    frame = checker.setting.frame
    for member, state, reason in refusals(checker, assessment):
        section = assessment.sections.names[frame.group[member]]
        text = f"{section} cannot be checked under {checker.states.loads.names[state]}: {reason}"
        raise InputError(frame.message(("members", frame.member_names[member]), text))


def report(checker: Checker, assessment: Assessment) -> CheckResult:
    """Return the result of a check, with warnings of what it rests on."""
    for batch in assessment.batches:
        warn_of_large_turns(batch.response)
    if checker.order == 1 and not checker.least_critical_factor:
        _warn_if_second_order_matters(checker, assessment)
    return CheckResult._of(checker, assessment)


def _warn_if_second_order_matters(checker: Checker, assessment: Assessment) -> None:
    factors = [
        (factor, checker.states.loads.names[state])
        for batch in assessment.batches
        for index, state in enumerate(batch.states)
        if checker.ultimate[state]
        for factor in buckling_modes(checker.stiffness, batch.response, index, 1).factors
    ]
    if factors and min(factors)[0] < _FIRST_ORDER_HOLDS:
        factor, name = min(factors)
        effect = "the frame buckles before it carries its load" if factor <= 1 else "they matter"
        text = (
            f"first order leaves out second-order effects, but the critical factor under {name} is "
            f"only {factor:.2f}, so {effect}. Use `order: 2`."
        )
        message = checker.setting.frame.message(("analysis", "order"), text)
        warnings.warn(message, FrameWarning, stacklevel=2)
