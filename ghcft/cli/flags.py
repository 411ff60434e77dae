"""Flags that several subcommands take, and the readers of flag values."""

import argparse
import re

from architecture.problems import suggestion
from ghcft.solve.results import MEASURES


def add_model_flags(parser: argparse.ArgumentParser) -> None:
    """The files of a model, and how its warnings count."""
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a ghcft, ODE or HiP-HOPS model, or the Open-PSA files of one"
    )
    parser.add_argument("--strict", action="store_true", help="exit with status 1 if there is a warning")


def measure_names(text: str) -> list[str]:
    """Measures with commas between them."""
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in MEASURES:
            raise argparse.ArgumentTypeError(f"unknown measure {name!r}{suggestion(name, MEASURES)}")
    return names


def count(text: str) -> int:
    """A whole number from 0 up."""
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a count; write a whole number such as 3")
    return int(text)


def byte_size(text: str) -> int:
    """A size with a unit, in powers of 1024.

    >>> byte_size("1.5M")
    1572864
    """
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]+)?) ?([KMGT])(?:I?B)?", text.upper())
    size = int(float(match[1]) * 1024 ** ("KMGT".index(match[2]) + 1)) if match else 0
    if not size:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size; write one such as 512M or 8G")
    return size
