"""The keys that choose the design rules, and those that groups and members give them."""

from typing import Annotated, Literal

from framedesign.model.parts import Factor, Flag, Part, Size, one_of
from framedesign.model.selection_keys import SelectionKeys

Code = Literal["EN1993", "AISC360", "ENV1993", "stress"]


class Design(SelectionKeys):
    """The rules that `check` and `design` apply."""

    code: Annotated[Code, one_of(Code)] = "EN1993"
    """The design code."""
    gamma_M0: Factor | None = None
    """The partial factor on the resistance of sections; the code's own if not given."""
    gamma_M1: Factor | None = None
    """The partial factor on buckling resistance; the code's own if not given."""
    restrained: Flag = False
    """Whether members are held against buckling about z and against twisting."""


class MemberDesignKeys(Part):
    """What a group or a member may say for the design rules. The member's word comes first."""

    restrained: Flag | None = None
    """Whether the member is held against buckling about z and against twisting."""
    buckling_length_y: Size | None = None
    """The buckling length about the strong axis."""
    buckling_length_z: Size | None = None
    """The buckling length about the weak axis."""
    ltb_length: Size | None = None
    """The length between restraints against lateral-torsional buckling."""
