"""Runs a command under a time cap and a memory cap, and measures its wall time and peak memory."""

import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import NamedTuple

_BYTES_A_RUSAGE_UNIT = 1 if sys.platform == "darwin" else 1024


class Caps(NamedTuple):
    """The most wall time that a command may take, and the most address space."""

    seconds: float
    memory_bytes: int


class Run(NamedTuple):
    """One run of a command. `failure` is empty if it ended with status 0, and else says how it ended."""

    seconds: float
    peak_bytes: int
    output: str
    failure: str = ""


def measure(command: Sequence[str], caps: Caps) -> Run:
    """Run the command once, from its start to its exit."""

    def apply_caps() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (caps.memory_bytes, caps.memory_bytes))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.setitimer(signal.ITIMER_REAL, caps.seconds)  # survives exec, and its signal ends the process

    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, preexec_fn=apply_caps
        ) as process:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        failure = _failure(process.returncode, errors.read().decode(errors="replace"), caps)
        return Run(seconds, usage.ru_maxrss * _BYTES_A_RUSAGE_UNIT, output.read().decode(errors="replace"), failure)


def best_of(repeats: int, command: Sequence[str], caps: Caps) -> Run:
    """The shortest time and the highest peak of several runs, or the first run that fails."""
    runs = []
    for _ in range(repeats):
        runs.append(run := measure(command, caps))
        if run.failure:
            return run
    return min(runs)._replace(peak_bytes=max(run.peak_bytes for run in runs))


def _failure(status: int, errors: str, caps: Caps) -> str:
    if status == 0:
        return ""
    if status == -signal.SIGALRM:
        return f"stopped at {caps.seconds:g} s"
    last_line = errors.strip().rpartition("\n")[2].strip()
    return f"status {status}: {last_line[-120:]}"
