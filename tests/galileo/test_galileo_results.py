import json
from math import exp

import pytest

from ghcft.cli import main

AB = "A lambda=1 dorm=0; B lambda=2 dorm=0;"
A, B = 1 - exp(-1), 1 - exp(-2)
A_FIRST = (1 - exp(-3)) / 3

# The unreliability after one hour, in closed form.
CASES = {
    "pand": (f"T pand A B; {AB}", B - 2 * A_FIRST),
    "por": (f"T por A B; {AB}", A_FIRST),
    "cold spare": (f"T csp A B; {AB}", A**2),
    "spare linked to the top": (f"T and S B; S csp A B; {AB}", A * B),
    "seq": (f"T and A B; S seq A B; {AB}", A**2),
    "mutex": (f"T or A; M mutex A B; {AB}", A_FIRST),
    "fdep": (f"T and A B; F fdep A B; {AB}", A),
    "gate as dependent": (f"T and A C; F fdep B T; C lambda=1; {AB}", 1 - (1 - A**2) * (1 - B)),
    "one coin": (f"T and C D; P pdep=0.3 A C D; C lambda=0; D lambda=0; {AB}", 0.3 * A),
    "susceptible": ("T lambda=1 prob=0.4;", 0.4 * A),
    "res": ("T lambda=4 res=0.75;", A),
    "phases": ("T lambda=1 phases=2;", 1 - 2 * exp(-1)),
    "weibull": ("T rate=2 shape=3;", 1 - exp(-1 / 8)),
    "inspection": (f"T and A B; I insp0.5 A B; {AB}", 1 - (1 - (1 - exp(-0.5)) * A) ** 2),
}


@pytest.mark.parametrize("case", CASES)
def test_file_and_its_native_form_match_the_closed_form(dft, tmp_path, capsys, case):
    text, expected = CASES[case]
    path, native = dft(f"toplevel T; {text}"), str(tmp_path / "tree.yaml")
    assert main(["import", path, "-o", native]) == 0
    for model in (path, native):
        capsys.readouterr()
        assert main(["analyze", model, "--format", "json", "--measures", "unreliability", "--mission-time", "1"]) == 0
        output = capsys.readouterr().out
        assert json.loads(output)["results"][0]["unreliability"] == pytest.approx(expected, rel=1e-6, abs=0)
