"""Small models that several tests share. They are in m and kN unless they say otherwise."""

from pathlib import Path

import framedesign as fd

MODELS = Path(__file__).parents[1] / "models"
E, A, IY, IZ, IT = 210e6, 5e-3, 8e-5, 6e-6, 2e-7
EI, EA, GJ = E * IY, E * A, E / 2.6 * IT
BAR = {"A": A, "Iy": IY, "Iz": IZ, "It": IT, "Wel_y": 5e-4, "Wel_z": 8e-5, "h": 0.3, "b": 0.15}


def model(nodes, supports, members, loads, *, order=1, section=None, self_weight=False, **keys):
    """Return a model of one section and one combination, `U`. Members are named after two nodes."""
    if not isinstance(members, dict):
        members = {name: {} for name in members}
    given = {
        "materials": {"steel": {"grade": "S235"}},
        "sections": {"bar": section or BAR},
        "nodes": nodes,
        "supports": supports,
        "members": {
            name: {"nodes": list(name), **({} if "group" in extra else {"section": "bar"}), **extra}
            for name, extra in members.items()
        },
        "cases": {"F": {"loads": loads, "self_weight": self_weight}},
        "combinations": {"U": {"factors": {"F": 1}}},
        "analysis": {"order": order, "sway_imperfection": 0},
        "design": {"code": "stress"},
    }
    return fd.Model(**{**given, **keys})


def beam(start, end, loads, *, length=6.0, member=None, **keys):
    """Return one member `AB` along X."""
    supports = {node: kind for node, kind in (("A", start), ("B", end)) if kind}
    return model({"A": [0, 0], "B": [length, 0]}, supports, {"AB": member or {}}, loads, **keys)


def solved(frame, combination="U"):
    """Return one combination of `analyse --json`."""
    return fd.analyse(frame).to_dict()["combinations"][combination]
