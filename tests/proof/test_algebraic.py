"""The exported MINLP, solved by SCIP, against a full check of every design."""

import pytest
from pytest import approx

import framedesign as fd
from framedesign.cli.main import main
from framedesign.jobs.algebraic import algebraic_model, write_algebraic_model
from tests.frames import MODELS
from tests.proof.small_frames import passing_designs, small_frame


def solved_by_scip(problem, folder):
    """Return the least cost, or None if there is no solution."""
    scip = pytest.importorskip("pyscipopt").Model()
    scip.hideOutput()
    scip.readProblem(str(write_algebraic_model(problem, folder / "frame.nl")[0]))
    scip.setParam("limits/time", 120)
    scip.optimize()
    assert scip.getStatus() in ("optimal", "infeasible")
    return scip.getObjVal() if scip.getStatus() == "optimal" else None


@pytest.mark.parametrize("seed", [0, 2, 3, 5])
def test_scip_finds_the_optimum_of_enumeration(seed, tmp_path):
    model = small_frame(seed, "stress", 1, sections=3)
    best = min((point.cost for point in passing_designs(model).values()), default=None)
    assert solved_by_scip(algebraic_model(model), tmp_path) == approx(best, rel=1e-6)


@pytest.mark.parametrize(
    "rule",
    [{"max_sections": 2}, {"beams_within_columns": True}, {"target_utilisation": 0.6}],
    ids=str,
)
def test_the_rules_on_the_selection_are_kept(rule, tmp_path):
    plain = small_frame(1, "stress", 1, sections=3).with_values(
        {
            ("groups", group, "choose"): ["HEA140", "IPE270", "HEA220"]
            for group in ("first", "other", "beams")
        }
    )
    model = plain.with_values({("design", key): value for key, value in rule.items()})
    best = min(point.cost for point in passing_designs(model).values())
    assert solved_by_scip(algebraic_model(model), tmp_path) == approx(best, rel=1e-6)


@pytest.mark.parametrize(("key", "value"), [("order", 2), ("code", "EN1993")])
def test_what_is_not_covered_is_refused_by_name(key, value):
    with pytest.raises(fd.InputError, match=f"does not cover {key} {value}"):
        algebraic_model(MODELS / "stress-7.yaml", **{key: value})


@pytest.mark.parametrize(("ending", "names"), [(".nl", ".col"), (".gms", ".gms"), (".bar", ".bar")])
def test_the_command_writes_the_sections_names(ending, names, tmp_path):
    out = tmp_path / f"frame{ending}"
    assert main(["export", str(MODELS / "stress-7.yaml"), "-o", str(out)]) == 0
    assert "take_beams_HEA260" in out.with_suffix(names).read_text().replace("[", "_").replace(
        ",", "_"
    )


def test_an_unknown_ending_is_refused(tmp_path, capsys):
    assert main(["export", str(MODELS / "stress-7.yaml"), "-o", str(tmp_path / "frame.txt")]) == 2
    assert ".nl, .gms, .bar" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
