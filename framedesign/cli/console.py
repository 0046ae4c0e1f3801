"""What the commands share: their common arguments, and printing."""

import argparse
import json
import math
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from framedesign.output.result import Result

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
Run = Callable[[argparse.Namespace], int]


def command(commands: Commands, name: str, run: Run, about: str) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
    parser.set_defaults(run=run)
    return parser


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, not tables")


def model_command(commands: Commands, name: str, run: Run, about: str) -> argparse.ArgumentParser:
    """Add a command that reads a model file and prints a result."""
    parser = command(commands, name, run, about)
    parser.add_argument("file", metavar="FILE", help="the model, YAML or JSON")
    add_json(parser)
    return parser


def add_order(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--order", type=int, choices=(1, 2), help="in place of analysis.order")


def add_code(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--code", help="in place of design.code")


def positive(text: str) -> float:
    """Read a flag's value that must be a number above zero."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above zero")
    return value


def show(result: "Result", options: argparse.Namespace) -> None:
    print(json.dumps(result.to_dict(), allow_nan=False) if options.json else result)


def say(message: str) -> None:
    """Write a line to standard error, with nothing in it that a terminal would act on."""
    safe = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in message)
    print(("\r\x1b[K" if sys.stderr.isatty() else "") + safe, file=sys.stderr, flush=True)
