"""`design`."""

import argparse
import sys
from typing import TYPE_CHECKING

from framedesign.cli.console import (
    Commands,
    add_code,
    add_order,
    model_command,
    positive,
    say,
    show,
)
from framedesign.errors import Interrupted

if TYPE_CHECKING:
    from framedesign.optimise.problem import Progress

_QUIET_SECONDS = 5.0


def add_commands(commands: Commands) -> None:
    parser = model_command(commands, "design", _design, "choose the lightest sections that pass")
    option = parser.add_argument
    option("-o", "--output", metavar="OUT", help="save the model with the chosen sections")
    option("--continuous", action="store_true", help="stop at the continuous optimum")
    option("--time-limit", type=positive, metavar="S", help="give the best design after S seconds")
    option("--effort", type=float, default=1.0, metavar="X", help="restart X times as often")
    option("--quiet", action="store_true", help="show no progress")
    add_order(parser)
    add_code(parser)


class _Ticker:
    """Shows progress: on one line of a terminal, or a line for each piece of news in a log."""

    def __init__(self) -> None:
        self._news: tuple[str, float | None] | None = None
        self._said_at = 0.0

    def __call__(self, progress: "Progress") -> None:
        best = "none yet" if progress.mass_kg is None else f"{progress.mass_kg:.1f} kg"
        line = f"{progress.seconds:5.1f} s  {progress.phase}, iteration {progress.iteration}, best {best}"
        news = (progress.phase, progress.mass_kg)
        if sys.stderr.isatty():
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
        elif news != self._news or progress.seconds > self._said_at + _QUIET_SECONDS:
            self._news, self._said_at = news, progress.seconds
            say(line)


def _design(options: argparse.Namespace) -> int:
    from framedesign.jobs.design import design

    interrupted = False
    try:
        result = design(
            options.file,
            continuous=options.continuous,
            time_limit=options.time_limit,
            effort=options.effort,
            order=options.order,
            code=options.code,
            progress=None if options.quiet else _Ticker(),
        )
    except Interrupted as interruption:
        result, interrupted = interruption.result, True
    if sys.stderr.isatty():
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)
    try:
        if options.output and result.model is not None:
            result.model.save(options.output)
    finally:
        show(result, options)  # the design is not lost if it cannot be saved
    if result.model is None:
        return 130 if interrupted else 1
    return 0
