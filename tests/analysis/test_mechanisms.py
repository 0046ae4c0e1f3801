"""Frames that cannot stand are refused by name; sound ones that look alike are solved."""

import numpy as np
import pytest
from pytest import approx

import framedesign as fd
from tests.frames import BAR, EA, EI, beam, model, solved

PINS = {"ends": {"start": "pinned", "end": "pinned"}}
DOWN = [{"member": "AB", "qz": -10}]
PORTAL = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}


def refusal(frame):
    with pytest.raises(fd.UnstableError) as caught:
        fd.analyse(frame)
    return str(caught.value)


def test_a_beam_on_rollers_slides():
    assert "node A can move in ux" in refusal(beam("roller", "roller", DOWN))


def test_a_frame_without_supports():
    assert "mechanism" in refusal(beam(None, None, DOWN))


def test_a_four_hinged_portal_sways_though_nothing_pushes_it():
    members, loads = {"AB": {}, "BC": PINS, "DC": {}}, [{"member": "BC", "qz": -10}]
    frame = model(PORTAL, dict.fromkeys("AD", "pinned"), members, loads)
    assert "node B can move in ux" in refusal(frame)


@pytest.mark.parametrize("rise", [0, 1e-9, 1e-6, 1e-4, 1e-3])
def test_three_hinges_nearly_in_line(rise):
    nodes, loads = {"A": [0, 0], "B": [5, rise], "C": [10, 0]}, [{"node": "B", "fz": -10}]
    frame = model(nodes, dict.fromkeys("AC", "pinned"), {"AB": PINS, "BC": PINS}, loads)
    assert "node B can move in uz" in refusal(frame)


@pytest.mark.parametrize("spring", [1e-12, 1e-6, 1e-3])
def test_a_token_spring_holds_nothing(spring):
    assert "can move in ux" in refusal(beam({"ux": spring, "uz": "fixed"}, "roller", DOWN))


def test_a_beam_in_space_that_can_spin():
    frame = model({"A": [0, 0, 0], "B": [6, 0, 0]}, dict.fromkeys("AB", "pinned"), ["AB"], DOWN)
    assert "node A can turn in rx" in refusal(frame)


def test_a_moment_on_a_node_where_every_end_is_pinned():
    frame = beam("pinned", "roller", [{"node": "B", "my": 1}], member=PINS)
    assert "node B can turn in ry" in refusal(frame)


def test_a_torque_on_a_bar_that_is_free_to_spin():
    nodes, loads = {"A": [0, 0, 0], "B": [6, 0, 0]}, [{"node": "B", "mx": 0.01}]
    assert "turn in rx" in refusal(model(nodes, dict.fromkeys("AB", "pinned"), {"AB": PINS}, loads))


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("torsion", [True, False])
def test_a_tripod_whose_every_end_is_pinned(order, torsion):
    feet = {
        n: [3 * np.cos(k * 2 * np.pi / 3), 3 * np.sin(k * 2 * np.pi / 3), 0]
        for k, n in enumerate("ABC")
    }
    frame = model(
        {**feet, "T": [0, 0, 4]},
        dict.fromkeys(feet, "pinned"),
        {foot + "T": PINS for foot in feet},
        [{"node": "T", "fz": -12}],
        analysis={"order": order, "torsion": torsion},
    )
    assert solved(frame)["members"]["BT"]["N"]["min"] == approx(-5, rel=1e-5)
    assert solved(frame)["displacements"]["T"]["uz"] == approx(-3 * 25 * 5 / (12 * EA), rel=1e-5)


def truss(**keys):
    nodes, members = (
        {"A": [0, 0], "B": [4, 3], "C": [8, 0]},
        dict.fromkeys(("AB", "BC", "AC"), PINS),
    )
    return model(nodes, {"A": "pinned", "C": "roller"}, members, [{"node": "B", "fz": -6}], **keys)


def test_a_plane_truss_needs_only_areas():
    frame = truss(section={"A": 1e-3})
    assert solved(frame)["members"]["AC"]["N"]["max"] == approx(4)
    assert fd.check(frame).utilisation == approx(5 / 235)
    with pytest.warns(fd.FrameWarning, match="no Iy, so their buckling"):
        fd.analyse(frame, order=2)
    with pytest.raises(fd.InputError, match="has no Iy"):
        fd.buckling(frame)


def test_a_missing_property_is_asked_for_by_name():
    with pytest.raises(fd.InputError, match="section bar has no Iy, which member AB needs"):
        fd.analyse(beam("pinned", "roller", DOWN, section={"A": 1e-3}))


def test_a_torque_without_torsion_is_refused():
    nodes, loads = {"A": [0, 0, 0], "B": [6, 0, 0]}, [{"member": "AB", "mx": 1, "at": 2}]
    with pytest.raises(fd.InputError, match="carries a torque"):
        fd.analyse(model(nodes, {"A": "fixed"}, ["AB"], loads, analysis={"torsion": False}))


def test_a_finely_cut_cantilever_is_no_mechanism():
    nodes = {f"n{k}": [k * 0.02, 0] for k in range(201)}
    members = {f"m{k}": {"nodes": [f"n{k}", f"n{k + 1}"]} for k in range(200)}
    result = solved(model(nodes, {"n0": "fixed"}, members, [{"node": "n200", "fz": -10}]))
    assert result["displacements"]["n200"]["uz"] == approx(-10 * 4**3 / (3 * EI), rel=1e-5)


def test_large_displacements_get_a_warning():
    with pytest.warns(fd.FrameWarning, match="small displacements"):
        fd.analyse(beam("fixed", None, DOWN, section={**BAR, "Iy": 1e-6}))
