"""Each file in tests/bad_models begins with the messages it must give, as `# line: message`."""

from pathlib import Path

import pytest

import ghcft
from architecture.problems import ModelError

TESTS = Path(__file__).parents[1]


@pytest.mark.parametrize("path", sorted((TESTS / "bad_models").glob("*.yaml")), ids=lambda path: path.stem)
def test_bad_model(path):
    expected = [line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("# ")]
    with pytest.raises(ModelError) as caught:
        ghcft.load(path)
    assert [f"# {problem.location.line}: {problem.message}" for problem in caught.value.problems] == expected
    assert {problem.location.file for problem in caught.value.problems} == {str(path)}


def test_the_manuals_example_is_good(tmp_path):
    page = (TESTS.parent / "docs" / "format.md").read_text(encoding="utf-8")
    path = tmp_path / "model.yaml"
    path.write_text(page.split("```yaml\n")[1].split("```")[0], encoding="utf-8")
    assert list(ghcft.load(path).hazards) == ["no_cooling"]
