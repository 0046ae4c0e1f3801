"""The public interface. A name that enters `__all__` must keep working in every later release."""

from framedesign.errors import (
    FrameError,
    FrameWarning,
    InputError,
    Interrupted,
    SolverError,
    UnstableError,
)
from framedesign.jobs.catalogue import catalogue
from framedesign.jobs.check import check
from framedesign.jobs.combinations import combinations
from framedesign.jobs.design import design
from framedesign.jobs.elastic import analyse, buckling
from framedesign.jobs.member import check_member
from framedesign.jobs.preparation import load
from framedesign.model.regular import regular_frame
from framedesign.model.schema import (
    Analysis,
    Case,
    Combination,
    Design,
    Ends,
    Group,
    Joint,
    Limit,
    Material,
    Member,
    MemberLoad,
    Model,
    NodeLoad,
    Plastic,
    Section,
    Units,
)
from framedesign.optimise.problem import Progress
from framedesign.output.analysis import AnalysisResult
from framedesign.output.buckling import BucklingResult
from framedesign.output.check import CheckResult
from framedesign.output.combinations import CombinationsResult
from framedesign.output.design import DesignResult
from framedesign.output.member import MemberResult

__all__ = [
    "Analysis",
    "AnalysisResult",
    "BucklingResult",
    "Case",
    "CheckResult",
    "Combination",
    "CombinationsResult",
    "Design",
    "DesignResult",
    "Ends",
    "FrameError",
    "FrameWarning",
    "Group",
    "InputError",
    "Interrupted",
    "Joint",
    "Limit",
    "Material",
    "Member",
    "MemberLoad",
    "MemberResult",
    "Model",
    "NodeLoad",
    "Plastic",
    "Progress",
    "Section",
    "SolverError",
    "Units",
    "UnstableError",
    "analyse",
    "buckling",
    "catalogue",
    "check",
    "check_member",
    "combinations",
    "design",
    "load",
    "regular_frame",
]
