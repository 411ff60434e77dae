"""The manual's links resolve, its models load, and its commands and Python run."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import yaml

import ghcft
from ghcft.cli.dispatch import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# A synopsis, a cluster, or a file that the reader supplies.
NOT_RUN = re.compile(r"FILE|OLD NEW|--version|--scheduler| (cooling\.dft|trees\.xml|pumps\.yaml|model\.yaml|car\.uml)")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return [text for kind, text in FENCE.findall(page.read_text("utf-8")) if kind == language]


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [line for line in lines if line.startswith("ghcft ") and not NOT_RUN.search(line)]


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_resolve(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


@pytest.mark.parametrize("text", [text for page in PAGES for text in blocks(page, "yaml")], ids=lambda text: text[:20])
def test_models_load_and_fragments_parse(text, tmp_path):
    """A block without the version line is a fragment."""
    if "ghcft" in yaml.safe_load(text):
        shutil.copytree(ROOT / "examples/braking", tmp_path, dirs_exist_ok=True)
        (tmp_path / "shown.yaml").write_text(text, "utf-8")
        assert main(["check", str(tmp_path / "shown.yaml")]) == 0


def test_the_tutorial_shows_the_example():
    (shown,) = blocks(ROOT / "docs/tutorial.md", "yaml")
    assert yaml.safe_load(shown) == yaml.safe_load((ROOT / "examples/braking/model.yaml").read_text("utf-8"))


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands_run(page, tmp_path, monkeypatch):
    for folder in ("examples", "ghcft/validation/cases"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for line in commands(page):
        assert (main(shlex.split(line, comments=True)[1:]) != 0) == ("# fails" in line), line


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("".join(blocks(page, "python")), names)
    assert names["ghcft"] is ghcft
