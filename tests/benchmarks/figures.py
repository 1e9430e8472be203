"""Measuring, and printing a figure against its target."""

import math
import os
import platform
import re
import statistics
import time
from pathlib import Path

missed = []


def report(work, figure, target, is_met):
    print(f"{'met   ' if is_met else 'MISSED'} {work}: {figure} (target: {target})", flush=True)
    if not is_met:
        missed.append(work)


def note(text):
    print(f"       {text}", flush=True)


def p95(values):
    """By nearest rank, so it is a time that was seen."""
    return sorted(values)[math.ceil(0.95 * len(values)) - 1]


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(*works, runs):
    """The works take turns, so that a busy moment on the machine falls on all alike."""
    rounds = [[seconds(work) for work in works] for _ in range(runs)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def peak_memory_mb():
    """Of this process alone: `ru_maxrss` would start from its parent's peak."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024 / 1e6


def load_average():
    return f"load average {os.getloadavg()[0]:.1f}"


def machine():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, {memory:.0f} GiB, "
        f"Python {platform.python_version()}"
    )
