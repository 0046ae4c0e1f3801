"""Measure limit and shakedown analysis and design: `python -m tests.benchmarks.plastic [PART ...]`.

Each case runs in a process of its own, so that its time and memory are those that a user sees.
The part `tower` also times Clarabel, if that is installed.
"""

import json
import os
import subprocess
import sys
import time
import warnings

from tests.frames import MODELS

RIVAL_SECONDS = float(os.environ.get("RIVAL_SECONDS", 300))
LP_METHODS = ("direct", "standard-transformation", "fixed-push", "semi-direct")


def in_process(*arguments):
    """Run Python; return the JSON that it prints, with its seconds and peak memory."""
    started = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        printed = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    spent = f"{time.perf_counter() - started:.1f} s, {usage.ru_utime + usage.ru_stime:.1f} s CPU"
    return json.loads(printed), f"{spent}, {usage.ru_maxrss / 1024:.0f} MB"


def case(function, **keys):
    return in_process("-m", __spec__.name, "--case", function.__name__, json.dumps(keys))


def one_design(name, basis, choose=None, values=None, **keys):
    import framedesign as fd
    from framedesign.jobs import plastic
    from framedesign.jobs.plastic_design import design_plastic

    model = fd.load(MODELS / f"{name}.yaml").with_values(values or {})
    if choose:
        model = model.with_values({("groups", group, "choose"): choose for group in model.groups})
    result = design_plastic(model, basis=basis, **keys)
    fresh = getattr(plastic, basis)(result.model)
    return {**result.to_dict(), "fresh": fresh.load_factor}


def show_design(label, **keys):
    found, spent = case(one_design, **keys)
    bound = found["lower_bound_kg"]
    proof = f", bound {bound:.0f} kg ({1 - bound / found['mass_kg']:.2%})" if bound else ""
    print(
        f"{label}: {found['mass_kg']:.0f} kg{proof}, fresh analysis {found['fresh']:.4f},", end=""
    )
    print(f" critical factor {found['critical_factor']:.3g}; {spent}")
    print("   ", *found["sections"].values())
    for solved in found["programmes"][:3] if "method" in keys else ():
        print(
            "    {purpose}: {rows} rows, {columns} columns, {seconds:.2f} s, {mass_kg} kg".format(
                **solved
            )
        )
    if found["restriction"] is not None:
        print(f"    the fixed push adds {found['restriction']:.2%} to the first LP")


def one_solver(name, solver):
    """Time one solver on the static LP, from its matrices to its optimum."""
    import numpy as np
    from scipy import sparse

    from framedesign.formulations.collapse import Collapse
    from framedesign.formulations.domain import limit_domains
    from framedesign.jobs.plastic import present_design
    from framedesign.optimise.plastic.load_factor import Effort, load_factor

    segments, design = present_design(MODELS / f"{name}.yaml", None, None, None)
    demand = limit_domains(segments, judging=False)[0].demand(design)
    if solver == "interior point":
        started = time.perf_counter()
        found = load_factor(demand, Effort("interior-point"))
        return {"seconds": time.perf_counter() - started, "factor": found.lower, "by": found.route}

    # The rivals get their best form: x = x⁺ - x⁻, which makes the 16 facets two rows.
    problem = Collapse.of(demand)
    equations, constant, _ = problem.equilibrium()
    rows = problem.yield_matrix()[np.flatnonzero((problem.facets.normals > 0).all(axis=1))]
    assert not problem.a_and_room[0].any()
    forces = equations[:, :-1]
    equations = sparse.hstack([forces, -forces, equations[:, [-1]]])
    rows = sparse.hstack([rows[:, :-1], rows])
    matrix, count = sparse.vstack([equations, rows]).tocsc(), rows.shape[1]
    upper, cost = np.append(constant, np.ones(rows.shape[0])), -np.eye(1, count, count - 1)[0]
    started = time.perf_counter()
    if solver == "Clarabel":
        import clarabel

        settings = clarabel.DefaultSettings()
        settings.verbose, settings.time_limit = False, RIVAL_SECONDS
        cones = [
            clarabel.ZeroConeT(len(constant)),
            clarabel.NonnegativeConeT(rows.shape[0] + count),
        ]
        whole = sparse.vstack([matrix, -sparse.eye(count)]).tocsc()
        sides, none = np.append(upper, np.zeros(count)), sparse.csc_matrix((count, count))
        solved = clarabel.DefaultSolver(none, cost, whole, sides, cones, settings).solve()
        value = -solved.obj_val if "Solved" in str(solved.status) else None
    else:
        import highspy

        highs, nothing = highspy.Highs(), np.zeros(0, dtype=np.int32)
        highs.silent()
        for option in (("solver", "ipm"), ("run_crossover", "off"), ("time_limit", RIVAL_SECONDS)):
            highs.setOptionValue(*option)
        lower = np.append(constant, np.full(rows.shape[0], -np.inf))
        highs.addRows(len(upper), lower, upper, 0, nothing, nothing, np.zeros(0))
        limits = np.zeros(count), np.full(count, np.inf)
        highs.addCols(count, cost, *limits, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        highs.run()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        value = -highs.getObjectiveValue() if optimal else None
    return {"seconds": time.perf_counter() - started, "factor": value and value * problem.unit}


def analysis():
    for job, name in (
        ("limit", "twenty-storey"),
        ("shakedown", "twenty-storey"),
        ("limit", "tower-4500"),
    ):
        found, spent = in_process("-m", "framedesign", job, MODELS / f"{name}.yaml", "--json")
        print(f"{job} {name}: {found['lower_bound']:.7f} to {found['upper_bound']:.7f}; {spent}")


def design():
    show_design("twenty-storey, limit", name="twenty-storey", basis="limit")
    show_design("six-storey, shakedown", name="six-storey", basis="shakedown")


def stability():
    values = {"plastic.min_critical_factor": 2.6}
    show_design(
        "twenty-storey, critical factor 2.6", name="twenty-storey", basis="limit", values=values
    )


def thesis_list():
    keys = {"choose": "CEPAO-american"}
    show_design("twenty-storey, CEPAO list", name="twenty-storey", basis="limit", **keys)
    show_design(
        "six-storey, CEPAO list, box", name="six-storey", basis="shakedown", envelope="box", **keys
    )


def methods():
    for name, basis in (("six-storey", "shakedown"), ("twenty-storey", "limit")):
        for method in LP_METHODS:
            show_design(f"{name}, {method}", name=name, basis=basis, method=method)


def tower():
    from importlib.util import find_spec

    for solver in ("interior point", *["Clarabel"] * bool(find_spec("clarabel")), "HiGHS"):
        found, spent = case(one_solver, name="tower-4500", solver=solver)
        reached = f"{found['factor']:.6f}" if found["factor"] else "not finished"
        print(f"tower-4500, {solver}: {reached} in {found['seconds']:.1f} s; whole process {spent}")


PARTS = {part.__name__: part for part in (analysis, design, stability, thesis_list, methods, tower)}

if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.stdout.reconfigure(line_buffering=True)
    if sys.argv[1:2] == ["--case"]:
        function = {"one_design": one_design, "one_solver": one_solver}[sys.argv[2]]
        print(json.dumps(function(**json.loads(sys.argv[3]))))
    elif unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"there is no part {min(unknown)}; the parts are {', '.join(PARTS)}")
    else:
        for name in sys.argv[1:] or PARTS:
            PARTS[name]()
