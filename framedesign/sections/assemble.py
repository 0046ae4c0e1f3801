"""From what a user or a catalogue says of sections to a complete table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framedesign.arrays import Array, Indices
from framedesign.errors import InputError
from framedesign.sections.properties import circular_hollow, i_section, rectangular_hollow
from framedesign.sections.table import PROPERTIES, SectionTable, Shape

_NEEDS = {"I": ("h", "b", "tw", "tf"), "RHS": ("h", "b", "t"), "SHS": ("h", "t"), "CHS": ("d", "t")}
# Tapered flanges take a fifth off Iz. More than this means a wrong unit, axis or outline.
_MISMATCH = 1.35


@dataclass(frozen=True)
class Entry:
    """One section as it was given, in SI. `where` heads a message about it."""

    name: str
    family: str
    outline: str | None
    values: dict[str, float]
    where: str


def assemble(entries: Sequence[Entry]) -> tuple[SectionTable, list[str]]:
    """Return the sections with all that their dimensions give, and a message for each doubt."""
    shapes, rows = [], []
    for entry in entries:
        try:
            shape, values = _outline(entry.outline, dict(entry.values))
        except ValueError as error:
            raise InputError(f"{entry.where}: {error}") from None
        shapes.append(shape)
        rows.append([values.get(key, np.nan) for key in PROPERTIES])
    table = SectionTable(
        np.array([entry.name for entry in entries], dtype=object),
        np.array([entry.family for entry in entries], dtype=object),
        np.array(shapes, dtype=np.intp),
        np.array(rows, dtype=float).reshape(-1, len(PROPERTIES)).T.copy(),
    )
    return table, [
        f"{entries[row].where}: {text}" for row, text in sorted(_complete(table).items())
    ]


def _outline(outline: str | None, values: dict[str, float]) -> tuple[Shape, dict[str, float]]:
    """Return the shape, and the values with their dimensions as `SectionTable` holds them."""
    if not values:
        raise ValueError(
            "the section is empty; give its dimensions, or properties such as A and Iy"
        )
    outline = outline or _infer(values)
    if outline is None:
        return Shape.GENERIC, values
    if outline == "CHS" and "h" in values:
        values.setdefault("d", values["h"])
    if outline == "SHS" and "b" in values:
        values.setdefault("h", values["b"])
    needs = _NEEDS[outline]
    if missing := [key for key in needs if key not in values]:
        raise ValueError(f"the shape {outline} needs {', '.join(needs)}; give {', '.join(missing)}")
    allowed = (*needs, "r") if outline == "I" else needs
    if extra := [
        key for key in ("tw", "tf", "r", "t", "d") if values.get(key) and key not in allowed
    ]:
        raise ValueError(
            f"the shape {outline} takes {', '.join(allowed)}; remove {', '.join(extra)}"
        )
    if outline == "I":
        h, b, tw, tf, r = (values.setdefault(key, 0.0) for key in allowed)
        if 2 * (tf + r) >= h or tw + 2 * r >= b:
            raise ValueError("the plates and fillets do not fit in h and b; check their units")
        return Shape.ROLLED_I if r else Shape.WELDED_I, values
    h, t = values[needs[0]], values["t"]
    if outline != "RHS" and not np.allclose([values.get("h", h), values.get("b", h)], h):
        raise ValueError(
            f"the shape {outline} is as wide as it is deep; give only {needs[0]} and t"
        )
    b = values["b"] if outline == "RHS" else h
    if (2 if outline == "CHS" else 4) * t > min(h, b):
        raise ValueError("the wall is too thick for the section; check the unit of t")
    values |= {"h": h, "b": b, "tw": t, "tf": t, "r": 0.0}
    return Shape.CHS if outline == "CHS" else Shape.RHS, values


def _infer(values: dict[str, float]) -> str | None:
    if "t" in values and "d" in values:
        return "CHS"
    if "t" in values and "h" in values and "b" in values:
        return "RHS"
    if "t" in values or "d" in values:
        raise ValueError("the dimensions do not tell the shape; give `shape`: I, RHS, SHS or CHS")
    is_i = all(key in values for key in _NEEDS["I"]) or ("tw" in values and "A" not in values)
    return "I" if is_i else None


def _complete(table: SectionTable) -> dict[int, str]:
    """Fill in what was not given. Return the rows whose properties belie their dimensions."""
    doubts: dict[int, str] = {}

    def fill(rows: Indices, computed: dict[str, Array]) -> None:
        for key, values in computed.items():
            column = table.values[PROPERTIES.index(key)]
            given = column[rows]
            column[rows] = np.where(np.isnan(given), values, given)
            if key in ("Iw", "It", "Avz"):  # formulas for these differ too much between sources
                continue
            ratio = given / values
            for at in np.flatnonzero((ratio > _MISMATCH) | (ratio < 1 / _MISMATCH)):
                doubts.setdefault(
                    int(rows[at]),
                    f"{key} is {ratio[at]:.3g} times what the dimensions give for a doubly "
                    "symmetric section; check its unit, and that y is the strong axis",
                )

    for shape in (Shape.ROLLED_I, Shape.WELDED_I, Shape.RHS, Shape.CHS):
        rows = np.flatnonzero(table.shape == shape)
        h, b, tw, tf, r = table.values[:5, rows]
        if shape == Shape.RHS:
            fill(rows, rectangular_hollow(h, b, tw))
        elif shape == Shape.CHS:
            fill(rows, circular_hollow(h, tw))
        else:
            fill(rows, i_section(h, b, tw, tf, r))
        A, web = table.A[rows], (h - 2 * tf) * tw
        # EN 1993-1-1, 6.2.6(3), with eta = 1.
        shear_area = {
            Shape.ROLLED_I: np.maximum(A - 2 * b * tf + (tw + 2 * r) * tf, web),
            Shape.WELDED_I: web,
            Shape.RHS: A * h / (b + h),
            Shape.CHS: 2 * A / np.pi,
        }[shape]
        Wel_y, Wel_z = 2 * table.Iy[rows] / h, 2 * table.Iz[rows] / b
        fill(rows, {"Wel_y": Wel_y, "Wel_z": Wel_z, "Avz": shear_area})
    for row in np.flatnonzero((table.Wel_y > table.Wpl_y) | (table.Wel_z > table.Wpl_z)):
        doubts.setdefault(int(row), "an elastic modulus exceeds the plastic one; check both")
    return doubts
