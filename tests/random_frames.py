"""Seeded irregular frames with every kind of load, as plain dicts in m and kN."""

import itertools

import numpy as np

E, G = 210e6, 80e6
FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")


def random_frame(seed, space, *, springs_in_joints=True, order=1):
    """Return the keys of a model whose one combination is `U`. No member is quite vertical."""
    rng = np.random.default_rng(seed)
    axes = "xyz" if space else "xz"
    grid = list(itertools.product(range(rng.integers(2, 4)), range(1 + space), range(3)))
    name = {point: "n{}{}{}".format(*point) for point in grid}
    nodes = {}
    for i, j, k in grid:
        lean = (-1) ** k * rng.uniform(0.1, 0.3)
        xyz = [5 * i + lean, 4 * j + rng.uniform(-0.3, 0.3), 3.2 * k + rng.uniform(-0.4, 0.4)]
        nodes[name[i, j, k]] = [float(v) for v in (xyz if space else xyz[::2])]

    translations = [f"u{axis}" for axis in axes]
    sprung = dict.fromkeys(translations[:-1], "fixed") | {"uz": 2e5, "ry": 8e3}
    bases = [name[point] for point in grid if point[2] == 0]
    supports = {node: ["fixed", "pinned", sprung][rng.integers(3)] for node in bases}
    supports[bases[0]] = "fixed"

    members, sections, loads = {}, {}, []
    for (i, j, k), step in itertools.product(grid, ((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1))):
        far, brace = (i + step[0], j + step[1], k + step[2]), sum(step) == 2
        if far not in name or (k == 0 and not step[2]) or (brace and rng.random() < 0.7):
            continue
        label, ends = f"m{len(members)}", [name[i, j, k], name[far]][:: rng.choice([1, -1])]
        inertia = float(rng.uniform(4e-5, 2e-4))
        sections[label] = {"A": float(rng.uniform(4e-3, 1e-2)), "Iy": inertia, "Iz": inertia / 3}
        sections[label] |= {"It": 2e-6, "Wel_y": 6e-4, "Wel_z": 2e-4, "h": 0.3, "b": 0.2}
        members[label] = {"nodes": ends, "section": label}
        members[label]["roll"] = float(rng.uniform(0, 360) if space else 90 * rng.integers(4))
        if brace:
            members[label]["ends"] = {"start": "pinned", "end": "pinned"}
        elif not step[2] and rng.random() < 0.4:
            joint = {"stiffness": 9e3} if springs_in_joints and rng.random() < 0.5 else "pinned"
            members[label]["ends"] = {str(rng.choice(["start", "end"])): joint}

        length = float(np.linalg.norm(np.subtract(*(nodes[end] for end in ends))))
        start, end, at = (
            float(x) for x in (*np.sort(rng.uniform(0, length, 2)), rng.uniform(0, length))
        )
        line = {f"q{rng.choice(list(axes))}": [float(q) for q in rng.uniform(-8, 5, 2)]}
        point = rng.choice([*(f"f{a}" for a in axes), "my", *(["mx", "mz"] if space else [])])
        loads += [
            {"member": label, **line, "from": start, "to": end},
            {"member": label, str(point): float(rng.uniform(-6, 6)), "at": at},
        ][: rng.integers(3)]
    for node in (name[point] for point in grid if point[2]):
        loads.append(
            {"node": node, "fx": float(rng.uniform(0, 8)), "fz": -float(rng.uniform(40, 160))}
        )
        loads.append(
            {"node": node, "my": float(rng.uniform(-5, 5)), **({"fy": 3.0} if space else {})}
        )
    loads.append({"node": bases[0], "uz": -0.003})
    return {
        "materials": {"steel": {"E": E, "G": G, "fy": 355e3}},
        "sections": sections,
        "nodes": nodes,
        "supports": supports,
        "members": members,
        "cases": {"F": {"loads": loads, "self_weight": True}},
        "combinations": {"U": {"factors": {"F": 1}}},
        "analysis": {"order": order},
        "design": {"code": "stress"},
    }


def xyz(keys, node):
    point = keys["nodes"][node]
    return np.array(point if len(point) == 3 else [point[0], 0.0, point[1]])


def held_freedoms(keys, node):
    """Return the freedoms that a node's support holds, and its springs."""
    support = keys["supports"].get(node, {})
    if isinstance(support, str):
        return FREEDOMS[: 6 if support == "fixed" else 3], {}
    springs = {freedom: how for freedom, how in support.items() if how != "fixed"}
    return tuple(support.keys() - springs.keys()), springs


def local_axes(keys, member):
    """Return a member's length and its rows x, y and z, worked out from the manual's words."""
    start, end = (xyz(keys, node) for node in keys["members"][member]["nodes"])
    length = np.linalg.norm(end - start)
    x = (end - start) / length
    z = np.array([0.0, 0.0, 1.0]) - x[2] * x
    z /= np.linalg.norm(z)
    y, roll = np.cross(z, x), np.radians(keys["members"][member].get("roll", 0))
    return length, np.array(
        [x, y * np.cos(roll) + z * np.sin(roll), z * np.cos(roll) - y * np.sin(roll)]
    )
