"""What the cases ran on."""

import platform
from importlib import import_module
from typing import NamedTuple

from ghcft.version import __version__

_LIBRARIES = {
    "NumPy": "numpy",
    "SciPy": "scipy",
    "NetworkX": "networkx",
    "pyeda": "pyeda",
    "lxml": "lxml",
    "PyYAML": "yaml",
}


class Installation(NamedTuple):
    """Versions. That of a library which cannot be imported is None."""

    ghcft: str
    python: str
    platform: str
    libraries: dict[str, str | None]


def this_installation() -> Installation:
    """The versions of the modules that this process imports, which need not be those that pip lists."""
    python = f"{platform.python_implementation()} {platform.python_version()}"
    libraries = {name: _version(module) for name, module in _LIBRARIES.items()}
    return Installation(__version__, python, platform.platform(), libraries)


def _version(module: str) -> str | None:
    try:
        return str(import_module(module).__version__)
    except Exception:  # a broken library can raise anything, and the cases that need it will fail
        return None
