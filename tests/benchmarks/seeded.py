"""Seeded frames of varied shape, code, order and catalogue, in m and kN."""

from itertools import pairwise, product

import numpy as np

import framedesign as fd

SHAPES = ("irregular", "pinned", "braced", "sway", "space")
RULES = (("EN1993", 2), ("stress", 1), ("AISC360", 2), ("EN1993", 2), ("ENV1993", 2), ("stress", 2))
# What columns, beams and braces choose from.
EUROPEAN = (
    ("HEA", "IPE", "SHS"),
    (["HEA", "HEB"], ["IPE", "HEA"], "SHS"),
    ("HEB", "IPE", "CHS42.4x3.2..CHS219.1x8"),
    (["UC", "HD"], "UB", "SHS"),
)
AMERICAN = ((["W8", "W10", "W12", "W14"], "W", ["W6", "W8"]), ("W", "W", ["W6", "W8"]))
SEEDS = range(20)


def name_of(seed):
    return f"{SHAPES[seed % len(SHAPES)]}-{seed}"


def seeded_frame(seed):
    """Return a frame of 5 to 12 groups, under two ULS combinations and one SLS combination."""
    rng, shape = np.random.default_rng(seed), SHAPES[seed % len(SHAPES)]
    code, order = RULES[seed % len(RULES)]
    if code == "ENV1993" and shape in ("braced", "space"):  # it covers plane frames of I sections
        code = "AISC360"
    lists = AMERICAN if code == "AISC360" else EUROPEAN[:2] if code == "ENV1993" else EUROPEAN
    columns, beams, braces = lists[rng.integers(len(lists))]
    nodes, members, floors, windward = _geometry(rng, shape)

    groups = {}
    for group in dict.fromkeys(member["group"] for member in members.values()):
        if group.startswith("beams"):
            groups[group] = {"choose": beams, "restrained": True}
        else:
            groups[group] = {"choose": braces if group.startswith("braces") else columns}
    dead, live = (rng.uniform(*span) for span in ((10, 24), (6, 18)))
    shares = {beam: rng.uniform(0.7, 1.2) * (0.6 if shape == "space" else 1) for beam in floors}
    wind = rng.uniform(*{"sway": (22, 40), "braced": (30, 70)}.get(shape, (8, 20)))
    push = {"fx": round(wind, 1), **({"fy": round(0.6 * wind, 1)} if shape == "space" else {})}

    def on_floors(load):
        return [{"member": beam, "qz": -round(load * share, 1)} for beam, share in shares.items()]

    base = "pinned" if shape in ("pinned", "braced") else "fixed"
    return fd.Model(
        title=name_of(seed),
        materials={"steel": {"grade": "A992" if code == "AISC360" else "S355"}},
        nodes=nodes,
        supports={node: base for node in nodes if node.endswith("-0")},
        groups=groups,
        members=members,
        cases={
            "G": {"kind": "permanent", "self_weight": True, "loads": on_floors(dead)},
            "Q": {"kind": "imposed", "loads": on_floors(live)},
            "W": {"kind": "wind", "loads": [{"node": windward, **push}]},
        },
        combinations={
            "gravity": {"factors": {"G": 1.35, "Q": 1.5, "W": 0.9}},
            "wind": {"factors": {"G": 1.35, "Q": 1.05, "W": -1.5}},
            "service": {"state": "SLS", "factors": {"G": 1, "Q": 1, "W": 1}},
        },
        limits=[
            {"deflection": "L/300", "members": floors},
            {"drift": "h/400" if shape == "sway" else "h/300"},
            *([{"sway": "H/500"}] if shape in ("sway", "braced") else []),
        ],
        analysis={"order": order},
        design={"code": code, "restrained": code == "ENV1993"},
    )


def _geometry(rng, shape):
    """Return the nodes, the members, the floor beams, and the nodes that the wind pushes."""
    fewest, most = {"sway": (5, 8), "space": (2, 3), "pinned": (2, 4)}.get(shape, (3, 5))
    storeys = int(rng.integers(fewest, most + 1))
    bays = 2 if shape in ("sway", "space") else int(rng.integers(2 + (shape != "pinned"), 5))

    def stations(count, low, high):
        return np.cumsum([0, *rng.uniform(low, high, count)]).round(1).tolist()

    x, z = stations(bays, 4.5, 9), stations(storeys, 3, 4.5)
    y = stations(1, 5, 7) if shape == "space" else [None]
    # An irregular frame steps back: the last line of columns, or the last two, stop short.
    tops = [storeys] * (bays + 1)
    if shape == "irregular":
        tops[-2:] = sorted(rng.integers(1, [storeys + 1, storeys]).tolist(), reverse=True)
    points = [
        (i, j, k) for i, j in product(range(bays + 1), range(len(y))) for k in range(tops[i] + 1)
    ]
    names = {(i, j, k): f"{'ABCDE'[i]}{j + 1}-{k}" for i, j, k in points}
    nodes = {
        name: [v for v in (x[i], y[j], z[k]) if v is not None] for (i, j, k), name in names.items()
    }
    members, floors = {}, []

    def add(start, end, group, **keys):
        if start in names and end in names:
            name = f"{names[start]}/{names[end]}"
            members[name] = {"nodes": [names[start], names[end]], "group": group, **keys}
            floors.extend([name] * group.startswith("beams"))

    tiers = min(storeys, {"space": 2, "sway": 4}.get(shape, 3))
    tier = [1 + (k - 1) * tiers // storeys for k in range(storeys + 1)]
    for i, j, k in (point for point in points if point[2]):
        add((i, j, k - 1), (i, j, k), f"{'outer' if i in (0, bays) else 'inner'}{tier[k]}")
        add((i, j, k), (i + 1, j, k), f"beams{tier[k]}")
        add((i, j, k), (i, j + 1, k), f"beams-y{tier[k]}")
    if shape == "braced":
        bay, pinned = int(rng.integers(bays)), {"start": "pinned", "end": "pinned"}
        for below, k in pairwise(range(storeys + 1)):
            add((bay + k % 2, 0, below), (bay + below % 2, 0, k), f"braces{tier[k]}", ends=pinned)
    return nodes, members, floors, [name for (i, _, k), name in names.items() if k and not i]
