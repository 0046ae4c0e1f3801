"""Imports OpenSeesPy, which serves as an independent program."""

import ctypes
from importlib.util import find_spec
from pathlib import Path

# Its Linux wheel ships a BLAS, but does not find it on a machine that has none of its own.
if (_wheel := find_spec("openseespylinux")) and _wheel.origin:
    for _name in ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3"):
        if (_library := Path(_wheel.origin).parent / "lib" / _name).exists():
            ctypes.CDLL(str(_library))

import openseespy.opensees as ops

__all__ = ["ops"]
