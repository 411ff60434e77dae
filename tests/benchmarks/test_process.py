"""The benchmark's measuring of a process."""

import sys

import pytest

from benchmarks.process import Caps, best_of, measure

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on address space")
CAPS = Caps(seconds=60, memory_bytes=1 << 30)


def python(code):
    return [sys.executable, "-c", code]


def test_output_and_peak_memory():
    run = best_of(2, python("print(len(b'x' * (300 << 20)))"), CAPS)
    assert (run.output, run.failure) == (f"{300 << 20}\n", "")
    assert run.peak_bytes >= 300 << 20


def test_memory_cap():
    assert measure(python("bytearray(2 << 30)"), CAPS).failure == "status 1: MemoryError"


def test_time_cap():
    assert measure(python("import signal; signal.pause()"), CAPS._replace(seconds=0.1)).failure == "stopped at 0.1 s"
