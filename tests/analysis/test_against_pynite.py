"""Seeded random plane and space frames in first order, against Pynite."""

import numpy as np
import pytest
from pytest import approx

import framedesign as fd
from tests.frames import solved
from tests.pynite_peer import FREEDOMS, in_pynite, moments_along
from tests.random_frames import random_frame


def assert_same(ours, peer, field, attribute, tolerance):
    """Compare translations or forces, and then rotations or moments, against their greatest."""
    for kind in {name[0] for values in ours[field].values() for name in values}:
        pairs = [
            (value, getattr(peer.nodes[node], attribute(name))["Combo 1"])
            for node, values in ours[field].items()
            for name, value in values.items()
            if name[0] == kind
        ]
        found, expected = np.array(pairs).T
        assert found == approx(expected, abs=tolerance * np.abs(expected).max())


@pytest.mark.parametrize("space", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_first_order(seed, space):
    keys = random_frame(seed, space, springs_in_joints=False)
    ours, peer = solved(fd.Model(**keys)), in_pynite(keys)
    peer.analyze_linear(check_stability=False)
    assert_same(ours, peer, "displacements", FREEDOMS.get, 1e-8)
    assert_same(ours, peer, "reactions", lambda name: f"Rxn{name.upper()}", 1e-8)
    for name, member in ours["members"].items():
        greatest = [max(map(abs, member[about].values())) for about in ("My", "Mz")]
        assert greatest == approx(moments_along(peer, name), rel=1e-4, abs=1e-5)
