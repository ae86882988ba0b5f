"""How much more memory this process may take."""

import resource
from contextlib import suppress
from pathlib import Path

import psutil

_GROUPS = Path("/sys/fs/cgroup")
# The files of a Linux control group that give its limit, in the first version and in the second.
_LIMITS = "memory.limit_in_bytes", "memory.max"


def free_memory() -> float:
    """In bytes: the least that the machine, `ulimit`, and a container or a batch job leave."""
    taken = psutil.Process().memory_info()
    left = [psutil.virtual_memory().available]
    for name in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
        if (limit := resource.getrlimit(name)[0]) != resource.RLIM_INFINITY:
            left.append(limit - taken.vms)
    return max(min(left + [limit - taken.rss for limit in _group_limits()]), 0)


def _group_limits() -> list[int]:
    """The limits of this process's control groups, and of those that hold them."""
    limits = []
    with suppress(OSError):  # there are none outside Linux
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controller, name = line.split(":", 2)
            group = _GROUPS / controller / name.lstrip("/")
            files = [folder / file for folder in (group, *group.parents) for file in _LIMITS]
            texts = [file.read_text().strip() for file in files if file.exists()]
            limits += [int(text) for text in texts if text.isdecimal()]
    return limits
