"""`ghcft analyze`: solve a model and print its results."""

import argparse
import sys

import ghcft
from ghcft.cli import flags
from ghcft.cli.progress import Progress
from ghcft.cli.status import Status, conclude
from ghcft.report import json_result, terminal
from ghcft.solve.results import MEASURES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags of this subcommand."""
    flags.add_model_flags(parser)
    add = parser.add_argument
    add("--format", choices=("text", "json"), default="text", help="the form of the results (default: text)")
    add(
        "--measures",
        type=flags.measure_names,
        action="extend",
        metavar="A,B",
        help=f"any of {', '.join(MEASURES)} (default: probability, frequency, failure_rate and cut_sets, "
        "as far as the model has the data)",
    )
    add("--mission-time", metavar="TIME", help="in place of the model's: hours, a time such as '20 y', or inf")
    add("--hazard", action="append", metavar="NAME", help="analyse only this hazard; may be repeated")
    add("--top", type=flags.count, default=100, metavar="N", help="list the N likeliest cut sets (default: 100)")
    add("--max-order", type=flags.count, metavar="N", help="list only cut sets of at most N events")
    add("--engine", choices=("kernel", "pyeda"), default="kernel", help="pyeda is a cross-check for small models")
    add("--memory", type=flags.byte_size, metavar="SIZE", help="the budget for decision diagrams (default: 4G)")


def run(arguments: argparse.Namespace) -> Status:
    """Results go to standard output, and warnings to standard error."""
    with Progress(sys.stderr) as progress:
        analysis = ghcft.analyze(
            ghcft.load(*arguments.files),
            measures=arguments.measures,
            mission_time=arguments.mission_time,
            hazards=arguments.hazard,
            top=arguments.top,
            max_order=arguments.max_order,
            engine=arguments.engine,
            memory=arguments.memory,
            progress=progress,
        )
    sys.set_int_max_str_digits(0)  # a count of cut sets can have thousands of digits
    as_json = arguments.format == "json"
    output = json_result.render(analysis, ghcft.__version__) if as_json else terminal.render(analysis)
    return conclude(output, analysis.warnings, arguments.strict)
