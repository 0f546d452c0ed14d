"""The commands of the container image, run without a Docker engine."""

import json
import os
import re
import subprocess
import sys

import pytest

from tests.support import ROOT, free_port

HASWELL = "fpu sse4_2 avx avx2 bmi1 bmi2 f16c fma abm movbe xsave"


def test_the_health_check_ignores_a_proxy(server):
    _, *arguments = json.loads(re.search(r'CMD (\["python".*)', (ROOT / "Dockerfile").read_text())[1])

    def check(port):
        line = [sys.executable, *(argument.replace("8000", str(port)) for argument in arguments)]
        dead_proxy = dict.fromkeys(["http_proxy", "HTTP_PROXY"], f"http://127.0.0.1:{free_port()}")
        environment = os.environ | dead_proxy | {"no_proxy": "", "NO_PROXY": ""}
        return subprocess.run(line, env=environment, capture_output=True).returncode

    assert (check(server.port), check(free_port())) == (0, 1)


@pytest.mark.parametrize(
    ("flags", "given", "chosen"),
    [
        (HASWELL, "generic", "x86-64-v3"),
        (HASWELL.replace("avx2", ""), "generic", "generic"),
        ("fp asimd aes", "generic", "generic"),
        (HASWELL, "znver4", "znver4"),
    ],
)
def test_the_entry_point_picks_a_target_that_the_host_can_run(tmp_path, flags, given, chosen):
    (tmp_path / "cpuinfo").write_text(f"flags\t: {flags}\n")
    script = (ROOT / "docker-entrypoint.sh").read_text().replace("/proc/cpuinfo", "cpuinfo")
    line = ["sh", "-c", script, "entrypoint", "printenv", "NUMBA_CPU_NAME"]
    printed = subprocess.check_output(line, cwd=tmp_path, env=os.environ | {"NUMBA_CPU_NAME": given}, text=True)
    assert printed == f"{chosen}\n"
