"""A user's own `architecture` or `importers` does not break the command, and `import ghcft` names it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ghcft

HOME = Path(ghcft.__file__).parents[1]
EXAMPLE = str(Path(__file__).parents[2] / "examples/emergency_braking.yaml")
OWN = "raise SystemExit('the user module was run')\n"
LAUNCHER = "import sys\nfrom ghcft.cli import command\nsys.exit(command())\n"
# A sweep that goes to other processes at once, and says how many answers came from there.
SWEEP = """
import sys
from ghcft.cli import main
from ghcft.solve.workers import processes
processes.TRIAL_SECONDS = processes.WORTHWHILE_SECONDS = 0
processes.BUSY_CORES = 1e9
original, answers = processes._in_processes, []
processes._in_processes = lambda *given: answers.extend(original(*given)) or answers
status = main(["sweep", sys.argv[1], "--vary", "mission_time=1,2,3,4", "--jobs", "2", "--memory", "64G"])
print(status, len(answers))
"""


def python(folder, *words, first=()):
    """-S leaves out the import hook of an editable installation, which nothing can shadow."""
    path = os.pathsep.join([*first, str(HOME), *filter(None, sys.path)])
    command = [sys.executable, "-S", *map(str, words)]
    environment = {**os.environ, "PYTHONPATH": path}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)


def put(folder, name, text=OWN):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize("form", ["{}.py", "{}/__init__.py", "{}/model.py"])
def test_the_module_runs(form, tmp_path):
    for name in ("architecture", "importers"):
        put(tmp_path, form.format(name))
    done = python(tmp_path, "-m", "ghcft", "check", EXAMPLE)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_module_runs_with_joined_flags(tmp_path):
    put(tmp_path, "architecture.py")
    assert python(tmp_path, "-umghcft", "--version").stdout == f"ghcft {ghcft.__version__}\n"


@pytest.mark.parametrize("first", [(), ("",)], ids=["plain", "working directory on PYTHONPATH"])
def test_the_command_runs(first, tmp_path):
    put(tmp_path, "architecture.py")
    put(tmp_path, "importers/__init__.py")
    done = python(tmp_path, put(tmp_path, "bin/ghcft", LAUNCHER), "check", EXAMPLE, first=first)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_workers_run(tmp_path):
    put(tmp_path, "architecture.py")
    put(tmp_path, "importers/__init__.py")
    done = python(tmp_path, put(tmp_path, "bin/ghcft", SWEEP), EXAMPLE, first=["."])
    assert (done.stdout.splitlines()[-1], done.stderr) == ("0 3", "")


@pytest.mark.parametrize("own", ["architecture.py", "importers/__init__.py"])
def test_the_import_names_what_is_shadowed(own, tmp_path):
    put(tmp_path, own)
    last = python(tmp_path, "-c", "import ghcft").stderr.splitlines()[-1]
    name = re.match("[a-z]+", own)[0]
    assert last.startswith(f"ImportError: ghcft's package '{name}' is shadowed by {tmp_path / name}")
    assert "Rename" in last
    assert python(tmp_path, "-P", "-c", "import ghcft; ghcft.Model").returncode == 0


@pytest.mark.parametrize(
    "script",
    [
        "import sys; sys.path.insert(0, 'own'); import architecture; del sys.path[0]; import ghcft",
        "import os, ghcft; os.chdir('own'); ghcft.load",
    ],
    ids=["imported before", "in the way afterwards"],
)
def test_shadowed_at_another_time(script, tmp_path):
    put(tmp_path, "own/architecture.py", "")
    assert "'architecture' is shadowed by" in python(tmp_path, "-c", script).stderr


def test_the_users_own_module_is_not_the_command(tmp_path):
    put(tmp_path, "architecture.py")
    put(tmp_path, "study/__init__.py", "import ghcft")
    assert "is shadowed by" in python(tmp_path, "-m", "study.run", "ghcft").stderr


def test_a_plain_folder_shadows_nothing_and_the_import_stays_light(tmp_path):
    put(tmp_path, "architecture/car.uml", "")
    script = "import sys, ghcft; assert not {'architecture', 'importers', 'numpy'} & set(sys.modules); ghcft.Model"
    assert python(tmp_path, "-c", script).stderr == ""


def test_a_checkout_beside_the_installation(tmp_path):
    for package in ("architecture", "importers", "ghcft"):
        shutil.copytree(HOME / package, tmp_path / package, ignore=shutil.ignore_patterns("*pp", "__pycache__"))
    for start in (["-m", "ghcft"], [put(tmp_path, "bin/ghcft", LAUNCHER)]):
        done = python(tmp_path, *start, "analyze", EXAMPLE)
        assert (done.returncode, done.stderr) == (0, "")
