"""Whole frames against published and independently computed results.

The frames and critical factors are those of C. W. Ziemian and R. D. Ziemian, Data in Brief 39
(2021) 107564 (CC BY 4.0), in kip and inches. Their second-order results are for large
displacements, so ours are compared with an independent small-displacement program that cut each
member into 16 cubic elements. Its figures have four digits.
"""

import pytest
from pytest import approx

import framedesign as fd
from tests.frames import MODELS, solved

PINS = {"ends": {"start": "pinned", "end": "pinned"}}
STEPPED = {"A": (0, 0), "B": (0, 240), "C": (288, 0), "D": (288, 144), "E": (288, 240)}
STEPPED |= {"F": (504, 0), "G": (504, 144)}
# Nodes, supports, members as (A, I, load at each quarter point, keys), and loads as (H, V).
ZIEMIAN = {
    1: (
        {"A": (0, 0), "B": (0, 180), "C": (360, 180), "D": (360, 0)},
        dict.fromkeys("AD", "fixed"),
        {"AB": (20.0, 722), "BC": (10.3, 510), "DC": (20.0, 722)},
        {"B": (34.849, 348.49), "C": (0, 348.49)},
    ),
    2: (
        {"A": (0, 0), "B": (0, 300), "C": (480, 459.5), "D": (960, 300), "E": (960, 0)},
        dict.fromkeys("AE", "pinned"),
        {
            "AB": (14.6, 391),
            "ED": (14.6, 391),
            "BC": (31.1, 1910, 8.2309),
            "CD": (31.1, 1910, 8.2309),
        },
        {"B": (5.6268, 4.1159), "C": (6.0462, 8.2309), "D": (0, 4.1159)},
    ),
    3: (
        {"A": (0, 0), "B": (0, 96), "C": (0, 216), "D": (144, 0), "E": (144, 96), "F": (144, 216)},
        dict.fromkeys("AD", "pinned"),
        dict.fromkeys(("AB", "BC", "DE", "EF"), (9.12, 110))
        | dict.fromkeys(("BE", "CF"), (5.26, 61.9, 0, PINS))
        | dict.fromkeys(("BF", "EC"), (7.65, 204, 0, PINS)),
        {"C": (1.544, 235.25), "F": (1.544, 239.88)},
    ),
    5: (
        STEPPED,
        dict.fromkeys("ACF", "pinned"),
        {"AB": (11.7, 146), "FG": (11.7, 146), "CD": (17.1, 228), "DE": (17.1, 228)}
        | {"BE": (14.7, 800, 39.394), "DG": (8.85, 291, 29.546)},
        {"B": (0, 19.697), "E": (2.3362, 19.697), "D": (2.3362, 14.773), "G": (3.5042, 14.773)},
    ),
    7: (
        STEPPED,
        dict.fromkeys("ACF", "pinned"),
        dict.fromkeys(("AB", "CD", "DE"), (8.24, 98))
        | {"FG": (2.68, 16.4), "BC": (3.83, 11.3, 0, PINS)}
        | {"BE": (20.8, 1170, 18.98, PINS), "DG": (17.0, 475, 14.234, PINS)},
        {"B": (0, 9.4894), "E": (-6.5792, 9.4894), "D": (-6.5792, 7.1176), "G": (-9.8693, 7.1176)},
    ),
    9: (
        {
            n: (x, z)
            for row, z in (("ABC", 0), ("DEF", 240), ("GHI", 420))
            for n, x in zip(row, (0, 240, 816), strict=True)
        },
        dict.fromkeys("ABC", "pinned"),
        {"AD": (4.44, 48), "BE": (38.8, 1530), "CF": (35.3, 1380)}
        | {"DG": (3.84, 39.6), "EH": (35.3, 1380), "FI": (32.0, 1240)}
        | {"DE": (24.8, 2850, 50.726), "EF": (50.1, 10500, 121.74)}
        | {"GH": (13.0, 843, 23.672), "HI": (30.0, 3620, 56.813)},
        {"D": (0, 25.363), "E": (0, 86.234), "F": (0, 60.871)}
        | {"G": (0, 11.836), "H": (0, 40.243), "I": (0, 28.407)},
    ),
}


def ziemian(number, lean=0.0, order=1, wind=1):
    nodes, supports, members, at_nodes = ZIEMIAN[number]
    nodes = {name: [x + lean * z, z] for name, (x, z) in nodes.items()}
    loads = [{"node": node, "fx": wind * H, "fz": -V} for node, (H, V) in at_nodes.items()]
    for name, (_, _, *rest) in members.items():
        length = abs(complex(*nodes[name[0]]) - complex(*nodes[name[1]]))
        if rest and rest[0]:
            loads += [{"member": name, "fz": -rest[0], "at": k * length / 4} for k in (1, 2, 3)]
    return fd.Model(
        units={"length": "in", "force": "kip"},
        materials={"steel": {"E": 23200}},
        sections={name: {"A": given[0], "Iy": given[1]} for name, given in members.items()},
        nodes=nodes,
        supports=supports,
        members={
            name: {"nodes": list(name), "section": name, **(given[3] if len(given) > 3 else {})}
            for name, given in members.items()
        },
        cases={"F": {"loads": loads}},
        combinations={"U": {"factors": {"F": 1}}},
        analysis={"order": order},
    )


@pytest.mark.filterwarnings("ignore::framedesign.FrameWarning")  # of the reduced E
class TestZiemian:
    @pytest.mark.parametrize(
        ("number", "published", "independent"),
        [
            (1, 7.857, 7.8563),
            (2, 6.024, 6.0242),
            (3, 1.387, 1.3870),
            (5, 3.408, 3.4075),
            (7, 6.354, 6.3532),
            (9, 2.616, 2.6161),
        ],
    )
    def test_critical_factor(self, number, published, independent):
        factor = fd.buckling(ziemian(number, wind=-1 if number == 5 else 1)).critical_factor
        assert factor == approx(independent, abs=1e-4)
        assert factor == approx(published, rel=3e-4)

    @pytest.mark.parametrize("order", [1, 2])
    @pytest.mark.parametrize(
        ("number", "sways", "moments"),
        [
            (
                1,
                {"B": (1.045, 1.194), "C": (1.019, 1.168)},
                {"AB": (2178, 2428), "DC": (2131, 2381), "BC": (1113, 1275)},
            ),
            (
                2,
                {"B": (5.389, 6.947), "C": (7.887, 9.542), "D": (10.376, 12.127)},
                {"AB": (778.9, 491.2), "ED": (4320, 4688), "BC": (3949, 4158)},
            ),
            (3, {"F": (0.572, 1.968)}, {}),
            (5, {"G": (1.705, 2.308), "B": (1.508, 2.178)}, {}),
            (7, {"G": (-2.049, -2.406), "E": (-0.184, -0.189)}, {}),
            (
                9,
                {"D": (-0.269, -0.433), "I": (-0.583, -0.764)},
                {"BE": (2975, 3048), "CF": (3479, 3125), "EH": (6950, 7008), "FI": (7040, 7063)}
                | {"DE": (10466, 10433), "EF": (20391, 20488)},
            ),
        ],
    )
    def test_sways_and_moments(self, number, sways, moments, order):
        result = solved(ziemian(number, -1 / 500 if number == 7 else 1 / 500, order))
        for node, expected in sways.items():
            assert result["displacements"][node]["ux"] == approx(expected[order - 1], abs=1e-3)
        for member, expected in moments.items():
            greatest = max(map(abs, result["members"][member]["My"].values()))
            assert greatest == approx(expected[order - 1], rel=5e-4)


def test_vogels_portal():
    """Vogel's calibration portal (1985), against the same independent program."""

    def portal(lean, order):
        loads = [{"node": ["B", "C"], "fz": -2800}, {"node": "B", "fx": 35}]
        sections = {"AB": "HEB300", "BC": "HEA340", "DC": "HEB300"}
        return fd.Model(
            materials={"steel": {"E": "205 GPa"}},
            nodes={"A": [0, 0], "B": [5 * lean, 5], "C": [4 + 5 * lean, 5], "D": [4, 0]},
            supports={"A": "fixed", "D": "fixed"},
            members={name: {"nodes": list(name), "section": s} for name, s in sections.items()},
            cases={"F": {"loads": loads}},
            combinations={"U": {"factors": {"F": 1}}},
            analysis={"order": order},
        )

    assert fd.buckling(portal(0, 1)).critical_factor == approx(5.789, rel=1e-3)
    sways = [solved(portal(1 / 400, order))["displacements"]["B"]["ux"] for order in (1, 2)]
    assert sways == approx([6.60e-3, 7.97e-3], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "first", "second", "critical"),
    [("six-storey", 0.11414, 0.11772, 13.367), ("twenty-storey", 0.67187, 0.76637, 2.607)],
)
def test_space_frames_of_hoang(name, first, second, critical):
    """The frames of Hoang (2008), examples 4.1a and 4.1b, against the same independent program."""
    frame = fd.load(MODELS / f"{name}.yaml")
    sways = [fd.analyse(frame, order=order).displacements["uy"].abs().max() for order in (1, 2)]
    assert sways == approx([first, second], rel=1e-4)
    assert fd.buckling(frame).critical_factor == approx(critical, rel=3e-4)
