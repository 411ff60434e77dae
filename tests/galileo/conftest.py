import pytest

from importers.formats import load


@pytest.fixture
def dft(tmp_path):
    """Writes Galileo text to a file, and gives its path."""

    def write(text, encoding="utf-8"):
        (path := tmp_path / "tree.dft").write_bytes(text.encode(encoding))
        return str(path)

    return write


@pytest.fixture
def read(dft):
    return lambda text, encoding="utf-8": load([dft(text, encoding)])
