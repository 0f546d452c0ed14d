"""Timing, and the report."""

import threading
import time
from contextlib import contextmanager
from statistics import median

import psutil


def seconds(work, repeats=3):
    """The median of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def timer(work, *arguments):
    """A function that times one run, for `paired`."""
    return lambda: seconds(lambda: work(*arguments), 1)


def paired(first, second, repeats=5):
    """The medians of two measurements taken in turns, so that a noisy minute weighs on both."""
    runs = [(first(), second()) for _ in range(repeats)]
    return median(run[0] for run in runs), median(run[1] for run in runs)


def report(what, measured, ratio, least=None, most=None):
    met = (least is None or ratio >= least) and (most is None or ratio <= most)
    target = ", ".join(f"{sign} {limit:,g}" for sign, limit in (("≥", least), ("≤", most)) if limit) or "–"
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.2f}"
    print(f"| {what} | {measured} | {shown} | {target}{'' if met else ', MISSED'} |", flush=True)


@contextmanager
def watching_memory(pid):
    """Yields a list that fills with the process's resident bytes, twenty times a second."""
    process, samples, done = psutil.Process(pid), [], threading.Event()

    def watch():
        while not done.wait(0.05):
            samples.append(process.memory_info().rss)

    thread = threading.Thread(target=watch)
    thread.start()
    try:
        yield samples
    finally:
        done.set()
        thread.join()
