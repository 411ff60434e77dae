"""`python -m ghcft` is the `ghcft` command."""

import sys

from ghcft.cli import command

if __name__ == "__main__":
    sys.exit(command())
