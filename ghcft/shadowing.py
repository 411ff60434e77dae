"""`architecture` and `importers` are common words, so a user's own module can hide the package of that name."""

import os
import sys

_PACKAGES = ("architecture", "importers")
_HOME = os.path.dirname(os.path.dirname(__file__))


def guard() -> None:
    """Raise ImportError if a package is hidden. The command has its process to itself, and looks past the module."""
    for name in _PACKAGES:
        if _stranger(name) is not None and _is_command():
            sys.path.sort(key=_holds_a_stranger)  # worker processes inherit the order
        if (stranger := _stranger(name)) is not None:
            raise ImportError(
                f"ghcft's package '{name}' is shadowed by {stranger}, which Python finds first. Rename or move that, "
                "or take its folder off sys.path ('python -P' leaves out the script's folder and the working "
                "directory), and start Python again. The 'ghcft' command works as it is.",
                name=name,
            )


def _stranger(name: str) -> str | None:
    """What `import name` would give, unless that is the package beside this one. Nothing is run to find out."""
    if (module := sys.modules.get(name)) is not None:
        origin = getattr(module, "__file__", None) or repr(module)
    else:
        specs = (finder.find_spec(name, None) for finder in sys.meta_path if hasattr(finder, "find_spec"))
        origin = getattr(next(filter(None, specs), None), "origin", None)
    if origin is None or _same(origin, os.path.join(_HOME, name, os.path.basename(origin))):
        return None
    return os.path.dirname(origin) + os.sep if os.path.basename(origin) == "__init__.py" else str(origin)


def _holds_a_stranger(entry: str) -> bool:
    from importlib.machinery import PathFinder

    return not _same(entry, _HOME) and any(PathFinder.find_spec(name, [entry]) for name in _PACKAGES)


def _same(path: str, other: str) -> bool:
    return path == other or os.path.realpath(path) == os.path.realpath(other)


def _is_command() -> bool:
    """Whether this process is `ghcft` or `python -m ghcft`. Both import the package before any code of their own."""
    program = sys.argv[0] if sys.argv else ""
    if program != "-m":
        return os.path.basename(program).lower() in ("ghcft", "ghcft.exe")
    module = sys.orig_argv[-len(sys.argv) :][0]
    return (module.partition("m")[2] if module.startswith("-") else module) == "ghcft"
