"""Clauses that no published example reaches, against their formulas worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from framedesign.codes.en1993.classification import section_class
from framedesign.codes.en1993.parameters import Parameters
from framedesign.errors import InputError
from tests.codes.rows import box, forces, i_section, members, to_en1993, tube

IPE400 = i_section(400, 180, 8.6, 13.5, 21)


def near(expected):
    return pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("loads", "Cm", "kc"),
    [
        ({"My": (9, 9)}, 1, 1),
        ({"My": (9, 0)}, 0.6, 1 / 1.33),
        ({"My": (9, -9)}, 0.4, 1 / 1.66),
        ({"q": 2}, 0.95, 0.94),
        ({"q": 2, "My": (6, 6)}, 0.5, 0.90),
        ({"q": 2, "My": (9, 0)}, 0.5, 0.91),
        ({"point": (8, 0.5)}, 0.9, 0.86),
        ({"point": (8, 0.5), "My": (6, 6)}, 0.8, 0.77),
        ({"point": (8, 0.5), "My": (9, 0)}, 0.8 * 5 / 6, 0.82),
        ({"q": 2, "My": (8, -4)}, 0.1 * 1.5 + 0.8 * 7 / 8, None),
    ],
)
def test_tables_b3_and_6_6(loads, Cm, kc):
    found = to_en1993(members(IPE400, 6), forces(6, **loads))
    assert [found["Cmy"], found["CmLT"]] == near([Cm, Cm])
    assert kc is None or round(found["kc"], 2) == round(kc, 2)


@pytest.mark.parametrize(
    ("given", "Cm"),
    [
        ({"sways": True, "buckling_length_y": 12}, 0.9),
        ({"buckling_length_y": 8}, 1),
        ({"buckling_length_y": 3}, 0.8),
    ],
)
def test_cm_follows_the_braced_points(given, Cm):
    assert to_en1993(members(IPE400, 6, **given), forces(6, My=(9, 0)))["Cmy"] == near(Cm)


@pytest.mark.parametrize(
    ("section", "fy", "alphas"),
    [
        (i_section(360, 300, 12.5, 22.5, 27), 355, [0.34, 0.49]),
        (i_section(432, 307, 21, 40, 27), 355, [0.21, 0.34]),
        (IPE400, 460, [0.13, 0.13]),
        (i_section(400, 400, 20, 50), 355, [0.49, 0.76]),
        (tube(200, 10), 355, [0.21, 0.21]),
        (tube(200, 10), 460, [0.13, 0.13]),
        (box(200, 100, 10), 460, [0.13, 0.13]),
        (i_section(400, 400, 20, 40), 460, [0.34, 0.49]),
        (i_section(360, 300, 12.5, 22.5, 27), 460, [0.21, 0.21]),
        (i_section(550, 420, 70, 115, 15), 355, [0.76, 0.76]),
    ],
)
def test_table_6_2(section, fy, alphas):
    """The curves are those of the steelsnakes package, which has none for the last case."""
    found = to_en1993(members(section, 4, fy), forces(4, N=-10))
    assert [found["αy"], found["αz"]] == alphas


def test_a_longer_buckling_length_does_not_better_a_uniform_moment():
    member = members(IPE400, 6, sways=True, buckling_length_y=6.1)
    assert to_en1993(member, forces(6, N=-100, My=(9, 9)))["Cmy"] == near(1)


@pytest.mark.parametrize(
    ("loads", "slope"),
    [({"q": 2}, 5 * np.pi**2 / 48 - 1), ({"point": (8, 0.5)}, np.pi**2 / 12 - 1)],
)
def test_table_a2_has_the_exact_deflection(loads, slope):
    """The table rounds these slopes to 0.03 and -0.18."""
    euler = np.pi**2 * 210e6 * IPE400.Iy[0] / 20**2
    member = members(IPE400, 20, restrained=True)
    found = to_en1993(member, forces(20, N=-euler / 2, **loads), annex="A")
    assert found["Cmy,0"] == pytest.approx(1 + slope / 2)


@pytest.mark.parametrize("annex", ["A", "B"])
@pytest.mark.parametrize("N", [0, 200])
@pytest.mark.parametrize(
    ("section", "restrained"), [(IPE400, True), (box(200, 200, 10), False), (tube(200, 10), False)]
)
def test_what_cannot_buckle_is_judged_by_its_cross_section(section, restrained, N, annex):
    member, loads = members(section, 6, restrained=restrained), forces(6, N, Mz=(20, 20), q=15)
    found = to_en1993(member, loads, gamma_M1=1.1, annex=annex)
    assert found.ratios.max() == pytest.approx(found.ratio("6.2.9"))


def test_a_restrained_beam_reports_its_moment_over_mc_whatever_gamma_m1():
    found = to_en1993(members(IPE400, 6, restrained=True), forces(6, q=80), gamma_M1=1.1)
    assert found.ratios.max() == pytest.approx(360 / (355e3 * IPE400.Wpl_y[0]))


def test_a_little_compression_brings_in_eq_6_61():
    loads = forces(6, N=-30, My=(300, 300))
    found = to_en1993(members(IPE400, 6, restrained=True), loads, gamma_M1=1.1)
    assert found.ratios.max() == near(found["ny"] + found["kyy"] * 330 / found["My,Rk"])


@pytest.mark.parametrize(
    ("slenderness", "chi"), [(0.39, 1), (0.42, (0.4 / 0.42) ** 2), (0.5, 0.7793), (0.7, 0.6431)]
)
def test_a_box_follows_curve_d_and_the_waivers_of_6_3_2_2(slenderness, chi):
    s = box(300, 100, 10)
    length = slenderness**2 * np.pi * np.sqrt(210e9 * s.Iz * 81e9 * s.It) / (355e6 * s.Wpl_y)
    found = to_en1993(members(s, length[0]), forces(length[0], My=(100, 100)))
    assert [found["λLT"], found["χLT"]] == near([slenderness, chi])


@pytest.mark.parametrize(
    ("section", "Wt"),
    [
        (box(200, 100, 10, It=2160), 295),
        (box(100, 100, 10, It=761), 133),
        (box(150, 150, 6.3, It=1910), 240),
        (tube(168.3, 10), 372),
    ],
)
def test_torsional_modulus_of_hollow_sections_as_tabulated_to_en_10210(section, Wt):
    """It and Wt in cm are those of the UK section tables in the steelsnakes package."""
    found = to_en1993(members(section, 3), forces(3, T=10))
    assert found.ratio("6.2.7") == pytest.approx(10 / (Wt * 0.355 / 3**0.5), rel=0.005)


def test_shear_along_the_flanges_takes_all_but_the_web():
    section = i_section(453.4, 189.9, 8.5, 12.7, 10.2, A=85.5)
    found = to_en1993(members(section, 1), forces(1, Mz=(0, 10)))
    assert found["Av,y"] == near(85.5 - 42.8 * 0.85)


def test_a_slender_box_on_its_side_is_refused_unless_it_cannot_twist():
    lying, loads = box(100, 300, 8), forces(12, Mz=(50, 50))
    (reason,) = to_en1993(members(lying, 12), loads).reasons
    assert "strong axis" in reason
    assert not to_en1993(members(lying, 12, restrained=True), loads).reasons
    assert not to_en1993(members(lying, 12), forces(12, q=1)).reasons
    assert not to_en1993(members(lying, 1), forces(1, Mz=(50, 50))).reasons


def test_a_moment_never_rescues_a_strut():
    member = members(box(200, 100, 5.3), 2.5)
    alone, bent = (to_en1993(member, forces(2.5, N=-700, My=(M, -M))) for M in (0, 1.4))
    assert [alone["class"], bent["class"]] == [4, 3]
    assert bent.ratio("6.3.3 (6.62)") < bent.ratios.max() == pytest.approx(alone.ratios.max())


def test_effective_modulus_of_a_girder_against_strips():
    h, b, tw, tf, epsilon = 1200, 400, 8, 12, (235 / 355) ** 0.5
    hw, c = h - 2 * tf, (b - tw) / 2
    slenderness = c / tf / (28.4 * epsilon * 0.43**0.5)
    z = np.arange(-h / 2, h / 2, 0.01) + 0.005
    width = np.where(np.abs(z) > hw / 2, float(b), tw)
    width[z > hw / 2] = tw + 2 * c * (slenderness - 0.188) / slenderness**2
    axis = np.average(z, weights=width)
    psi = (-hw / 2 - axis) / (hw / 2 - axis)
    slenderness = hw / tw / (28.4 * epsilon * (7.81 - 6.29 * psi + 9.78 * psi**2) ** 0.5)
    effective = (slenderness - 0.055 * (3 + psi)) / slenderness**2 * hw / (1 - psi)
    width[(z > axis + 0.6 * effective) & (z < hw / 2 - 0.4 * effective)] = 0
    axis = np.average(z, weights=width)
    modulus = 0.01 * np.sum(width * (z - axis) ** 2) / (h / 2 - axis) / 1e3
    found = to_en1993(members(i_section(h, b, tw, tf), 5), forces(5, My=(500, 500)))
    assert [found["class"], found["Weff,y"], found["Mc,y,Rd"]] == near(
        [4, modulus, 0.355 * modulus]
    )


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (box(400, 200, 5), [38.81, 611.0, 282.5]),
        (box(300, 300, 6), [55.03, 585.4, 585.4]),
        (i_section(1200, 400, 8, 12), [101.51, 5668.1, 497.5]),
        (i_section(1500, 300, 8, 30), [207.91, 14356.4, 900.4]),
    ],
)
def test_effective_properties_by_an_independent_program(section, expected):
    """Aeff in cm² and Weff in cm³, from the effective widths of the metku package, 0.1.35."""
    found = to_en1993(members(section, 1), forces(1, N=-1))
    assert [found["Aeff"], found["Weff,y"], found["Weff,z"]] == near(expected)


def test_shear_buckling_and_eq_7_1_of_en_1993_1_5():
    hw, tw, fy = 750, 10, 235
    Vb = 0.83 / (hw / (86.4 * tw)) * hw * tw * fy / 3**0.5 / 1e3
    Mf, web = 300 * 25 * 775 * fy / 1e6, tw * hw**2 / 4 * fy / 1e6
    found = to_en1993(members(i_section(800, 300, tw, 25), 3, fy), forces(3, point=(1.8 * Vb, 0.5)))
    assert [found.ratio("shear buckling"), found["My,V,Rd"]] == near([0.9, Mf + web * (1 - 0.8**2)])


def test_a_tube_in_torsion_and_shear_follows_eq_6_28():
    section, strength = tube(200, 10), 355e3 / 3**0.5
    T, V = 0.4 * section.It[0] / 0.1 * strength, 0.3 * 2 * section.A[0] / np.pi * strength
    found = to_en1993(members(section, 0.1), forces(0.1, T=T, My=(0, 0.06 * V), Mz=(0, 0.08 * V)))
    assert [found.ratio("6.2.7"), found.ratio("6.2.6")] == near([0.4, 0.3 / 0.6])


def test_warping_is_that_of_a_fully_restrained_root():
    s = IPE400
    a = np.sqrt(210 * s.Iw / (81 * s.It))[0]
    flange = 2 * a * np.tanh(3 / a) / (0.4 - 0.0135)
    found = to_en1993(members(s, 3, free_end=(False, True)), forces(3, T=2))
    assert not found.reasons
    assert found.ratio("bending about z") == near(2 * flange / (355e3 * s.Wpl_z[0]))


def test_the_walls_of_a_box_change_roles_with_the_axis():
    rows = box(400, 200, 8).take([0, 0, 0])
    N, My, Mz = np.array([[0, 3e5, 0], [0, 0, 1e5], [1e5, 0, 0]]).T
    assert list(section_class(rows, np.full(3, 355e6), N, My, Mz)) == [1, 4, 1]


def test_the_class_limit_is_the_worst_slenderness_over_its_limit():
    found = to_en1993(members(i_section(290, 300, 8.5, 14, 27), 4), forces(4, q=10), max_class=2)
    assert found.ratio("Table 5.2") == near(118.75 / 14 / (10 * (235 / 355) ** 0.5))


def test_holes_bring_in_the_net_section():
    found = to_en1993(members(IPE400, 4, fu=490e6), forces(4, N=100), net_area_ratio=0.8)
    assert found.ratio("6.2.3") == near(100 / (0.9 * 0.8 * IPE400.A[0] * 490e3 / 1.25))


def test_a_restrained_part_of_a_stepped_span_resists_only_its_own_moments():
    loads = forces(6, N=-1, My=(300, 0))
    found = to_en1993(members(IPE400, 6, restrained=True), replace(loads, own=loads.x >= 4))
    assert found.ratio("6.3.3 (6.61)") == pytest.approx(100 / found["My,Rk"], rel=0.005)


@pytest.mark.parametrize(
    ("section", "fy", "words"),
    [
        (tube(500, 5), 355, "shell"),
        (IPE400, 690, "S460"),
        (i_section(2000, 400, 4, 30), 355, "into"),
    ],
)
def test_what_is_not_covered_is_refused(section, fy, words):
    (reason,) = to_en1993(members(section, 5, fy), forces(5, q=5)).reasons
    assert words in reason


def test_a_thin_tube_in_pure_tension_is_covered():
    assert not to_en1993(members(tube(500, 5), 5), forces(5, N=50)).reasons


@pytest.mark.parametrize(
    "given", [{"gamma_M0": np.nan}, {"annex": "C"}, {"ltb_curves_rolled": ("x",) * 4}]
)
def test_bad_parameters_are_named(given):
    with pytest.raises(InputError, match=next(iter(given))):
        Parameters(**given)
