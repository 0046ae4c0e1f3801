"""Bounds and proofs against a full check of every design. The benchmark runs many more seeds."""

import pytest

from tests.proof.enumeration import verify
from tests.proof.small_frames import RULES, small_frame


@pytest.mark.parametrize("seed", [4, 5])
@pytest.mark.parametrize(("code", "order"), RULES)
def test_no_passing_design_is_ruled_out(code, order, seed):
    verify(small_frame(seed, code, order, sections=3), by_hull=seed == 4)
