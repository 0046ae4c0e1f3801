"""Seeded properties: equilibrium, and results that do not depend on how a frame is described."""

import copy

import numpy as np
import pytest
from pytest import approx

import framedesign as fd
from tests.frames import solved
from tests.random_frames import local_axes, random_frame, xyz

pytestmark = pytest.mark.parametrize(
    ("seed", "space", "order"), [(s, space, 1 + s % 2) for s in range(20, 26) for space in (0, 1)]
)
TIGHT = {"rel": 1e-5, "abs": 1e-7}


def frame(seed, space, order):
    keys = random_frame(seed, space, order=order)
    keys["cases"]["F"]["loads"].append({"member": "m1", "temperature": 15})
    return keys


def assert_same_nodes(first, second):
    for field in ("displacements", "reactions"):
        for node, values in first[field].items():
            assert second[field][node] == approx(values, **TIGHT)


def assert_same_verdict(keys, other):
    first, second = fd.Model(**keys), fd.Model(**other)
    assert fd.check(second).utilisation == approx(fd.check(first).utilisation, **TIGHT)
    assert fd.buckling(second).critical_factor == approx(
        fd.buckling(first).critical_factor, rel=1e-4
    )


def test_reactions_balance_the_loads(seed, space, order):
    keys = frame(seed, space, order)
    total = np.zeros(6)

    def add(point, values):
        force, moment = (np.array([values.get(k + a, 0.0) for a in "xyz"]) for k in "fm")
        total[:] += [*force, *(moment + np.cross(point, force))]

    def along(member, distance):
        return (
            xyz(keys, keys["members"][member]["nodes"][0])
            + local_axes(keys, member)[1][0] * distance
        )

    for load in keys["cases"]["F"]["loads"]:
        if "node" in load:
            add(xyz(keys, load["node"]), load)
        elif "at" in load:
            add(along(load["member"], load["at"]), load)
        for key in (key for key in load if key[0] == "q"):
            reach = load["to"] - load["from"]
            for share, value in zip((1 / 3, 2 / 3), load[key], strict=True):
                add(
                    along(load["member"], load["from"] + share * reach),
                    {f"f{key[1]}": value * reach / 2},
                )
    for member, section in keys["sections"].items():
        length = local_axes(keys, member)[0]
        add(along(member, length / 2), {"fz": -7850 * 9.81e-3 * section["A"] * length})
    for node, reaction in solved(fd.Model(**keys))["reactions"].items():
        add(xyz(keys, node), reaction)
    # In second order the moments balance only on the displaced frame.
    assert total[: 6 if order == 1 else 3] == approx(0, abs=1e-6)


def test_reversing_every_member(seed, space, order):
    keys = frame(seed, space, order)
    other = copy.deepcopy(keys)
    for member in other["members"].values():
        member["nodes"].reverse()
        member["roll"] *= -1
        member["ends"] = {
            {"start": "end", "end": "start"}[k]: v for k, v in member.get("ends", {}).items()
        }
    for load in other["cases"]["F"]["loads"]:
        length = local_axes(keys, load["member"])[0] if "member" in load else None
        if "at" in load:
            load["at"] = length - load["at"]
        if "from" in load:
            load["from"], load["to"] = length - load["to"], length - load["from"]
            next(value for key, value in load.items() if key[0] == "q").reverse()
    first, second = solved(fd.Model(**keys)), solved(fd.Model(**other))
    assert_same_nodes(first, second)
    # x and y turn round, z stays, and each cut shows its other face.
    for name, member in first["members"].items():
        turned = second["members"][name]
        assert turned["deflection"] == approx(member["deflection"], **TIGHT)
        for force in ("N", "Vy", "T", "My"):
            assert turned[force] == approx(member[force], **TIGHT)
        for force in ("Vz", "Mz"):
            assert turned[force] == approx(
                {"min": -member[force]["max"], "max": -member[force]["min"]}, **TIGHT
            )
    assert_same_verdict(keys, other)


def split(keys, share):
    other = copy.deepcopy(keys)
    other["members"], loads = {}, []
    for name, member in keys["members"].items():
        start, end = member["nodes"]
        point = np.multiply(keys["nodes"][start], 1 - share) + np.multiply(
            keys["nodes"][end], share
        )
        other["nodes"][name] = point.tolist()
        for half, nodes, joint in (("a", [start, name], "start"), ("b", [name, end], "end")):
            ends = {k: v for k, v in member.get("ends", {}).items() if k == joint}
            other["members"][name + half] = {**member, "nodes": nodes, "ends": ends}
    for load in keys["cases"]["F"]["loads"]:
        name = load.get("member")
        cut = share * local_axes(keys, name)[0] if name else None
        if "at" in load:
            half, offset = ("a", 0) if load["at"] < cut else ("b", cut)
            loads.append({**load, "member": name + half, "at": load["at"] - offset})
        elif "from" in load:
            key, reach = next(key for key in load if key[0] == "q"), [load["from"], load["to"]]
            for half, offset, ends in (
                ("a", 0, np.minimum(reach, cut)),
                ("b", cut, np.maximum(reach, cut)),
            ):
                if ends[0] < ends[1]:
                    values = np.interp(ends, reach, load[key]).tolist()
                    loads.append(
                        {
                            "member": name + half,
                            key: values,
                            "from": ends[0] - offset,
                            "to": ends[1] - offset,
                        }
                    )
        else:
            loads.append({**load, "member": [name + "a", name + "b"]} if name else load)
    other["cases"]["F"]["loads"] = loads
    return other


def test_splitting_every_member(seed, space, order):
    keys = frame(seed, space, order)
    other = split(keys, 0.37)
    first, second = solved(fd.Model(**keys)), solved(fd.Model(**other))
    assert_same_nodes(first, second)
    for name, member in first["members"].items():
        halves = [second["members"][name + half] for half in "ab"]
        assert max(half["deflection"] for half in halves) == approx(member["deflection"], **TIGHT)
        for force in ("N", "Vy", "Vz", "T", "My", "Mz"):
            assert min(half[force]["min"] for half in halves) == approx(
                member[force]["min"], **TIGHT
            )
            assert max(half[force]["max"] for half in halves) == approx(
                member[force]["max"], **TIGHT
            )
    assert_same_verdict(keys, other)


def test_renumbering(seed, space, order):
    keys, rng = frame(seed, space, order), np.random.default_rng(seed)
    other = dict(keys)
    for field in ("nodes", "members"):
        other[field] = {str(name): keys[field][name] for name in rng.permutation(list(keys[field]))}
    first, second = solved(fd.Model(**keys)), solved(fd.Model(**other))
    assert_same_nodes(first, second)
    for name, member in first["members"].items():
        for field, values in member.items():
            assert second["members"][name][field] == approx(values, **TIGHT)


def test_changing_the_units(seed, space, order):
    inch, kip = 0.0254, 4.4482216152605
    sizes = {"A": inch**2, "h": inch, "b": inch, "from": inch, "to": inch, "at": inch}
    sizes |= dict.fromkeys(("Iy", "Iz", "It"), inch**4) | dict.fromkeys(("Wel_y", "Wel_z"), inch**3)
    for axis in "xyz":
        sizes |= {f"f{axis}": kip, f"m{axis}": kip * inch, f"q{axis}": kip / inch, f"u{axis}": inch}

    def converted(values, sizes=sizes):
        return {k: np.divide(v, sizes[k]).tolist() if k in sizes else v for k, v in values.items()}

    keys = frame(seed, space, order)
    other = copy.deepcopy(keys) | {"units": {"length": "in", "force": "kip"}}
    other["nodes"] = converted(keys["nodes"], dict.fromkeys(keys["nodes"], inch))
    other["materials"]["steel"] = converted(
        keys["materials"]["steel"], dict.fromkeys(("E", "G", "fy"), kip / inch**2)
    )
    other["sections"] = {name: converted(values) for name, values in keys["sections"].items()}
    other["cases"]["F"]["loads"] = [converted(load) for load in keys["cases"]["F"]["loads"]]
    for node, support in keys["supports"].items():
        if isinstance(support, dict):
            other["supports"][node] = converted(support, {"uz": kip / inch, "ry": kip * inch})
    for joint in (j for m in other["members"].values() for j in m.get("ends", {}).values()):
        if joint != "pinned":
            joint["stiffness"] /= kip * inch
    first, second = solved(fd.Model(**keys)), solved(fd.Model(**other))
    for field in ("displacements", "reactions"):
        for node, values in first[field].items():
            assert second[field][node] == approx(converted(values), **TIGHT)
    for name, member in first["members"].items():
        assert second["members"][name]["My"]["min"] * kip * inch == approx(
            member["My"]["min"], **TIGHT
        )
        assert second["members"][name]["deflection"] * inch == approx(member["deflection"], **TIGHT)
    assert fd.check(fd.Model(**other)).mass_kg == approx(fd.check(fd.Model(**keys)).mass_kg)
