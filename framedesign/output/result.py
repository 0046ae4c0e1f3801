"""What every result can do."""

from abc import ABC, abstractmethod
from typing import Any


class Result(ABC):
    """A complete, frozen result. Figures are in the model's units; rotations in rad, mass in kg."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with `--json`."""

    @abstractmethod
    def __str__(self) -> str:
        """Return what the command prints for a person."""

    def __repr__(self) -> str:
        return str(self)
