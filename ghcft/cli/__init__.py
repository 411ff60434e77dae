"""The `ghcft` command. Each subcommand is a module with `add_arguments(parser)` and `run(arguments)`."""

from ghcft.cli.dispatch import command, main

__all__ = ["command", "main"]
