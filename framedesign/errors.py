"""What the package raises and warns."""

from typing import Any


class FrameError(Exception):
    """A job cannot give a result. The message names the place, the cause and the remedy."""


class InputError(FrameError, ValueError):
    """The model is wrong, or asks for something that is not covered."""


class UnstableError(FrameError):
    """The frame is a mechanism, or its loads exceed the elastic critical load."""


class SolverError(FrameError):
    """The solver failed or ran out of time, so there is no result."""


class FrameWarning(UserWarning):
    """The result stands, but rests on something that the user should look at."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` holds the best design so far."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result
