"""Second-order analysis and buckling against closed forms.

The formulas are those of Timoshenko and Gere, Theory of Elastic Stability, chapters 1 and 2.
"""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.special import jv

import framedesign as fd
from tests.frames import BAR, EI, IZ, E, beam, model, solved

L = 6.0
EULER = np.pi**2 * EI / L**2
PINS = {"ends": {"start": "pinned", "end": "pinned"}}
SLIDING = ["uz", "ry"]


def aisc_member(start, end, loads):
    """The W14x48 of the AISC 360 Commentary's two benchmark cases, in kip and inches."""
    keys = {"units": {"length": "in", "force": "kip"}, "materials": {"steel": {"E": 29000}}}
    return beam(start, end, loads, length=336, order=2, section={"A": 14.1, "Iy": 484}, **keys)


@pytest.mark.parametrize(("P", "printed"), [(150, 269), (300, 313), (450, 375)])
def test_aisc_case_1(P, printed):
    loads = [{"member": "AB", "qz": -0.2 / 12}, {"node": "B", "fx": -P}]
    member = solved(aisc_member("pinned", "roller", loads))["members"]["AB"]
    k = np.sqrt(P / (29000 * 484))
    moment = 0.2 / 12 / k**2 * (1 / np.cos(k * 168) - 1)
    assert -member["My"]["min"] == approx(moment, rel=1e-9)
    assert member["deflection"] == approx((moment - 0.2 / 12 * 336**2 / 8) / P, rel=1e-9)
    assert -member["My"]["min"] == approx(printed, rel=0.004)


@pytest.mark.parametrize(("P", "printed"), [(100, 469), (150, 598), (200, 848)])
def test_aisc_case_2(P, printed):
    result = solved(aisc_member("fixed", None, [{"node": "B", "fx": -P, "fz": -1}]))
    k = np.sqrt(P / (29000 * 484))
    moment = np.tan(k * 336) / k
    assert result["members"]["AB"]["My"]["max"] == approx(moment, rel=1e-9)
    assert result["members"]["AB"]["Vz"] == approx({"min": -1, "max": -1})
    assert result["displacements"]["B"]["uz"] == approx(-(moment - 336) / P, rel=1e-9)
    assert result["members"]["AB"]["My"]["max"] == approx(printed, rel=0.004)


@pytest.mark.parametrize("kL", [1e-3, 0.5, 3.0, 4.4, 3.0j, 12.0j, 90.0j])
def test_end_stiffness_is_the_stability_function(kL):
    loads = [{"node": "B", "fx": -(kL**2).real * EI / L**2, "my": 1}]
    result = solved(beam("fixed", "roller", loads, order=2))
    if abs(kL) < 0.01:
        s, carry_over = 4 - 2 * kL**2 / 15, 0.5
    else:
        s = (kL * (np.sin(kL) - kL * np.cos(kL)) / (2 - 2 * np.cos(kL) - kL * np.sin(kL))).real
        carry_over = ((kL - np.sin(kL)) / (np.sin(kL) - kL * np.cos(kL))).real
    assert result["displacements"]["B"]["ry"] == approx(L / (s * EI), rel=1e-7)
    assert result["reactions"]["A"]["my"] == approx(carry_over, rel=1e-7)


def test_the_greatest_moment_lies_between_unequal_end_moments():
    kL, first, second = 2.8, 10.0, 4.0
    loads = [{"node": "A", "my": first}, {"node": "B", "my": -second, "fx": -(kL**2) * EI / L**2}]
    member = solved(beam("pinned", "roller", loads, order=2))["members"]["AB"]
    exact = np.sqrt(first**2 - 2 * first * second * np.cos(kL) + second**2) / np.sin(kL)
    assert member["My"]["min"] == approx(-exact, rel=1e-10)


def test_a_slender_tie_under_a_point_load():
    kL = 40.0
    loads = [{"node": "B", "fx": kL**2 * EI / L**2}, {"member": "AB", "fz": -5, "at": L / 2}]
    member = solved(beam("pinned", "roller", loads, order=2, member=PINS))["members"]["AB"]
    assert member["My"]["min"] == approx(-5 * L / (2 * kL) * np.tanh(kL / 2), rel=1e-9)


def test_a_leaning_column_pushes_on_its_neighbour():
    nodes = {"A": [0, 0], "B": [0, L], "C": [4, L], "D": [4, 0]}
    loads, stiff = [{"node": "B", "fx": 1}, {"node": "C", "fz": -500}], {**BAR, "A": 5}
    members = {"AB": {}, "BC": PINS, "DC": PINS}
    frame = model(nodes, {"A": "fixed", "D": "pinned"}, members, loads, order=2, section=stiff)
    sway = 1 / (3 * EI / L**3 - 500 / L)
    assert solved(frame)["displacements"]["B"]["ux"] == approx(sway, rel=1e-6)
    assert solved(frame)["reactions"]["D"]["fx"] == approx(500 * sway / L, rel=1e-6)
    assert fd.buckling(frame).critical_factor == approx(3 * EI / L**2 / 500, rel=1e-6)


PROPPED = brentq(lambda x: np.tan(x) - x, 4.0, 4.6) ** 2 / np.pi**2
COLUMNS = [
    ("pinned", "roller", {}, 1.0),
    ("pinned", "roller", PINS, 1.0),
    ("fixed", SLIDING, PINS, 1.0),
    ("fixed", None, {}, 0.25),
    ("fixed", "roller", {}, PROPPED),
    ("fixed", SLIDING, {"ends": {"end": "pinned"}}, PROPPED),
    ("fixed", SLIDING, {}, 4.0),
]


@pytest.mark.parametrize(("start", "end", "member", "factor"), COLUMNS)
def test_euler_columns_buckle_at_their_load_and_not_below(start, end, member, factor):
    def column(share):
        loads = [{"node": "B", "fx": -share * EULER}]
        return beam(start, end, loads, member=member, order=2)

    assert fd.buckling(column(1)).critical_factor == approx(factor, rel=1e-7)
    assert solved(column(0.999 * factor))["members"]["AB"]["N"]["min"] < 0
    for beyond in (1.001, 1.5, 2.5, 4.2, 9.5, 30):
        with pytest.raises(fd.UnstableError, match="critical load"):
            fd.analyse(column(beyond * factor))


def test_higher_modes_of_one_member():
    result = fd.buckling(beam("pinned", "roller", [{"node": "B", "fx": -EULER}]), modes=8)
    assert result.to_dict()["combinations"]["U"]["factors"] == approx(
        np.arange(1, 9) ** 2, rel=1e-6
    )


def test_a_column_buckles_about_its_weak_axis_first():
    nodes = {"A": [0, 0, 0], "B": [0, 0, L]}
    result = fd.buckling(model(nodes, {"A": "fixed"}, ["AB"], [{"node": "B", "fz": -1}]))
    weak = np.pi**2 * E * IZ / (2 * L) ** 2
    assert result.factors["factor"].tolist() == approx([weak, 9 * weak, EULER / 4], rel=1e-6)
    assert result.shapes.loc[("U", 1, "B"), ["ux", "uy"]].tolist() == approx([0, 1], abs=1e-6)


def test_greenhills_column_under_its_own_weight():
    critical = (1.5 * brentq(lambda x: jv(-1 / 3, x), 1.5, 2.2)) ** 2 * EI / L**3

    def column(share):
        return beam("fixed", None, [{"member": "AB", "qx": -share * critical}], order=2)

    assert fd.buckling(column(1)).critical_factor == approx(1, rel=1e-7)
    fd.analyse(column(0.9999))
    with pytest.raises(fd.UnstableError):
        fd.analyse(column(1.0001))


def test_a_cantilever_on_a_joint_spring():
    k = 3000.0
    frame = beam(
        "fixed", None, [{"node": "B", "fx": -1}], member={"ends": {"start": {"stiffness": k}}}
    )
    root = brentq(lambda x: x * np.tan(x) - k * L / EI, 0.1, 1.5)
    assert fd.buckling(frame).critical_factor == approx(root**2 * EI / L**2, rel=1e-7)


def test_many_equal_struts_beside_a_very_slender_tie():
    nodes, supports, members, loads = {}, {}, {}, []
    for index in range(30):
        start, end = f"a{index}", f"b{index}"
        nodes |= {start: [0, index], end: [L, index]}
        supports |= {start: "pinned", end: "roller"}
        members[f"m{index}"] = {"nodes": [start, end], "section": "bar" if index else "rod"}
        loads.append({"node": end, "fx": -EULER if index else 100})
    sections = {"bar": BAR, "rod": {"A": 3e-4, "Iy": 8e-9}}
    result = fd.buckling(model(nodes, supports, members, loads, sections=sections), modes=2)
    assert result.factors["factor"].tolist() == approx([1, 1], rel=1e-6)


def test_nothing_buckles_without_compression():
    for loads in ([{"node": "B", "fx": 10}], [{"member": "AB", "qz": -10}]):
        result = fd.buckling(beam("pinned", "roller", loads))
        assert result.to_dict()["combinations"]["U"]["factors"] == []
        assert "nothing is in compression" in str(result)
