"""The walk-through's commands run, and print what it shows."""

import re
import shlex
import shutil

import pytest

from tests.project.readme import README
from tests.support import ROOT
from tests.test_cli import in_terminal

PAGE = (ROOT / "docs/walkthrough.md").read_text().replace("\\\n", "")
STEPS = re.findall(r"```console\n\$ lotwise (.*?)\n(.*?)```", PAGE, re.DOTALL)
NUMBER = re.compile(r"(?<![\w-])\d[\d,]*(?:\.\d+)?(?![\w-])")
STYLE = re.compile(r"\x1b\[[0-9;?]*[a-zA-Z]")


def numbers_in(text):
    return [float(number.replace(",", "")) for number in NUMBER.findall(text)]


def pattern_of(line):
    """With any numbers, a rule of any length, and wherever the terminal wraps it."""
    words = [NUMBER.pattern.join(map(re.escape, NUMBER.split(word))) for word in line.split()]
    return re.sub("─+", "─+", r"\s+".join(words))


def test_it_has_each_command():
    assert [command.split()[0] for command, _ in STEPS] == ["backtest", "plan", "plan", "rules"]


@pytest.mark.parametrize(("command", "shown"), STEPS, ids=[command.split()[0] for command, _ in STEPS])
def test_a_step_prints_what_is_shown(command, shown, tmp_path):
    """To 5%, since another processor's last digit can tip one order, and half a year of orders follow from it."""
    shop = shutil.copytree(ROOT / "examples/shop", tmp_path / "shop")
    output = STYLE.sub("", in_terminal(*shlex.split(command), cwd=shop))
    for line in shown.replace("…\n", "").splitlines():
        printed = [numbers_in(found) for found in re.findall(pattern_of(line), output)]
        assert pytest.approx(numbers_in(line), rel=0.05) in printed, line
    assert (shop / "orders.xlsx").exists() == ("-o orders.xlsx" in command)


def test_the_readme_plans_the_example_as_the_manual_does():
    """tests/orders/daily runs the manual's command."""
    command = re.search(r"```sh\nlotwise plan.*?```", README, re.DOTALL)[0]
    assert command in (ROOT / "docs/daily-files.md").read_text()
