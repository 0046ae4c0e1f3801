"""The public interface. A name that enters `__all__` must keep working in every later release."""

from framedesign.errors import FrameError, FrameWarning, InputError, SolverError, UnstableError
from framedesign.jobs.check import check
from framedesign.jobs.elastic import analyse, buckling
from framedesign.jobs.preparation import load
from framedesign.model.schema import Model
from framedesign.output.analysis import AnalysisResult
from framedesign.output.buckling import BucklingResult
from framedesign.output.check import CheckResult

__all__ = [
    "AnalysisResult",
    "BucklingResult",
    "CheckResult",
    "FrameError",
    "FrameWarning",
    "InputError",
    "Model",
    "SolverError",
    "UnstableError",
    "analyse",
    "buckling",
    "check",
    "load",
]
