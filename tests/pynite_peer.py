"""The frames of `random_frames` in Pynite, which serves as an independent program."""

from itertools import pairwise

import numpy as np
from Pynite import FEModel3D

from tests.random_frames import E, G, held_freedoms, local_axes, xyz

FREEDOMS = {"ux": "DX", "uy": "DY", "uz": "DZ", "rx": "RX", "ry": "RY", "rz": "RZ"}


def in_pynite(keys):
    """Return an unsolved model."""
    peer, plane = FEModel3D(), len(next(iter(keys["nodes"].values()))) == 2
    peer.add_material("steel", E, G, E / (2 * G) - 1, 0)
    for node in keys["nodes"]:
        peer.add_node(node, *xyz(keys, node))
    for name, member in keys["members"].items():
        section, (_, axes) = keys["sections"][member["section"]], local_axes(keys, name)
        peer.add_section(name, section["A"], section["Iy"], section["Iz"], section["It"])
        peer.add_member(name, *member["nodes"], "steel", name)
        _, y, z = peer.members[name].T()[:3, :3]
        peer.members[name].rotation = np.degrees(np.arctan2(axes[1] @ z, axes[1] @ y))
        first, last = (member.get("ends", {}).get(end) == "pinned" for end in ("start", "end"))
        peer.def_releases(name, Ryi=first, Rzi=first, Ryj=last, Rzj=last)
        weight = 7850 * 9.81e-3 * section["A"]
        peer.add_member_dist_load(name, "FZ", -weight, -weight)

    for node in peer.nodes:
        held, springs = held_freedoms(keys, node)
        held += ("uy", "rx", "rz") * plane
        peer.def_support(node, *(freedom in held for freedom in FREEDOMS))
        for freedom, stiffness in springs.items():
            peer.def_support_spring(node, FREEDOMS[freedom], stiffness)

    for load in keys["cases"]["F"]["loads"]:
        for key in load.keys() - {"node", "member", "from", "to", "at"}:
            if key in FREEDOMS:
                peer.def_node_disp(load["node"], FREEDOMS[key], load[key])
            elif "node" in load:
                peer.add_node_load(load["node"], key.upper(), load[key])
            elif "at" in load:
                peer.add_member_pt_load(load["member"], key.upper(), load[key], load["at"])
            else:
                along = load["from"], load["to"]
                peer.add_member_dist_load(load["member"], f"F{key[1].upper()}", *load[key], *along)
    return peer


def moments_along(peer, name, points=400):
    """Return the greatest size of My and of Mz in a member, from closely spaced points."""
    member = peer.members[name]
    cuts = [0.0, *sorted(load[2] for load in member.PtLoads), member.L()]
    x = np.concatenate([np.linspace(a + 1e-7, b - 1e-7, points) for a, b in pairwise(cuts)])
    return [np.abs(member.moment_array(about, 0, x_array=x)[1]).max() for about in ("My", "Mz")]
