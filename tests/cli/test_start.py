"""`new`, `sections`, and how files are written."""

import os
from pathlib import Path

import pytest
from pytest import approx

from framedesign.errors import InputError
from framedesign.files import write_text
from tests.frames import MODELS


def test_the_starter_passes_the_default_code_and_can_be_designed(run):
    assert run("new").status == 0
    checked = run("check frame.yaml")
    assert (checked.status, checked.err) == (0, "")
    assert "EN1993" in checked.out
    assert run("design frame.yaml --effort 0 --quiet -o designed.yaml").status == 0
    assert run("check designed.yaml").status == 0


def test_new_keeps_an_existing_file(run):
    assert "exists" in run("new m", "mine").refusal
    assert Path("m.yaml").read_text() == "mine"
    assert "folder does not exist" in run("new nowhere/m.yaml").refusal
    assert "is a folder" in run("new .").refusal
    assert ".yaml" in run("new m.json").refusal


def test_new_copies_an_example(run):
    assert run("new --example klansek").status == 0
    assert Path("frame.yaml").read_text("utf-8") == (MODELS / "klansek.yaml").read_text("utf-8")
    assert "did you mean 'klansek'" in run("new other --example klanse").refusal


@pytest.mark.parametrize("name", ["HE 200 A", "hea200"])
def test_a_section_is_found_as_typed(run, name):
    # EN 10365.
    (section,) = run(f"sections {name} --json").json["sections"].values()
    assert (section["h_mm"], section["A_cm2"]) == (190, approx(53.8, abs=0.05))


def test_sections_are_listed_by_family_and_by_weight(run):
    assert {"HEA", "IPE", "W"} <= set(run("sections").out.split())
    listed = run("sections IPE200..IPE240 --json").json["sections"]
    assert list(listed) == ["IPE200", "IPE220", "IPE240"]
    for several in ("HEA200 IPE200", "HE 200 A, IPE 200"):
        assert list(run(f"sections {several} --json").json["sections"]) == ["IPE200", "HEA200"]
    assert "did you mean" in run("sections HEA225").refusal


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_text(tmp_path / "out.yaml", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"out\.yaml: .*No space"):
        write_text(tmp_path / "out.yaml", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out.yaml": "old"}
