"""The mechanism cuts as a Pyomo MILP."""

import time
from typing import Any

import numpy as np

from framedesign.arrays import Indices
from framedesign.formulations.master import add_rows, master_problem, taken
from framedesign.optimise.highs import Options, Solver
from framedesign.optimise.plastic.cuts import CutPool, tightened

# A master that is only a guide is cut short; by nodes, as seconds would not be repeatable.
QUICK: Options = {
    "mip_rel_gap": 1e-3,
    "mip_max_nodes": 300,
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
}


def cut_model(pool: CutPool, kept: Indices) -> Any:
    """Return the least cost, in kg, of one of the `kept` candidates a group that meets the cuts."""
    candidates = pool.candidates
    group, cost = candidates.group[kept], candidates.cost[kept]
    model = master_problem(group, cost, np.zeros((0, len(kept))), np.zeros(0), 0.0)
    add_cuts(model, "mechanisms", pool, kept, 0)
    return model


def add_cuts(model: Any, name: str, pool: CutPool, kept: Indices, first: int) -> None:
    matrix, _ = tightened(pool.matrix[first:, kept], pool.candidates.group[kept])
    # Rounding a speck up keeps the cut valid; HiGHS would drop it.
    matrix = np.where(matrix > 0, np.maximum(matrix, 1e-8), 0.0)
    add_rows(model, name, -matrix, -np.ones(len(matrix)))


def cheapest(pool: CutPool, kept: Indices, ceiling: float, deadline: float) -> Indices | None:
    """Return a design of the `kept` candidates that meets the cuts, if one is quickly found."""
    model = cut_model(pool, kept)
    options = {**QUICK, "objective_bound": ceiling}
    outcome = Solver(model).solve(deadline - time.perf_counter(), options)
    return None if outcome.objective is None else kept[taken(model)]
