"""`python -m ghcft` is the `ghcft` command."""

import sys

from ghcft.cli import main

if __name__ == "__main__":
    sys.exit(main())
