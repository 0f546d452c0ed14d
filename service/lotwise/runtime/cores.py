"""How many cores this process can keep busy."""

import os
from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path, PurePosixPath

MEMBERSHIP, CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def cgroup_folders() -> Iterator[Path]:
    """Those of this process's groups and of all above them. A container may see only the topmost, as its own."""
    try:
        lines = MEMBERSHIP.read_text(errors="surrogateescape").splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if controllers and "cpu" not in controllers.split(","):  # version 2 has one tree, and names no controller
            continue
        group = PurePosixPath(path.lstrip("/"))
        yield from (CGROUPS / controllers / folder for folder in (group, *group.parents))


def quota_in(folder: Path) -> float | None:
    """In cores. For no quota, version 2 writes "max" and version 1 writes -1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = (int(word) for name in names for word in (folder / name).read_text().split())
            if quota > 0 and period > 0:
                return quota / period
    return None


def usable_cores() -> int:
    """A container under a CPU limit still sees every core of its host, and is throttled if it uses them all."""
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = [ceil(quota) for quota in map(quota_in, cgroup_folders()) if quota]
    return min([visible, *quotas])
