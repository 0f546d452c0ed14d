"""A real Tryton on loopback, with three databases: `full`, `bare` (no optional module) and `core` (no module)."""

import json
import os
import re
import shutil
import socket
import sqlite3
import subprocess
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

from lotwise.cli import main
from lotwise.erp.planning import Planning
from lotwise.erp.tryton.client import connect
from tests.erp.live.support import ADMIN, BUYER, COSTS, TIME_ZONE, id_of
from tests.support import free_port, wait_for

ENVIRONMENT = Path(os.environ["TRYTON_ENVIRONMENT"]).resolve()
DATABASES = ("core", "bare", "full")


class Tryton(NamedTuple):
    folder: Path
    ports: dict

    def url(self, database="full"):
        """An unknown database is asked of the full one's server."""
        return f"http://127.0.0.1:{self.ports.get(database, self.ports['full'])}/{database}"

    def copy(self, source, target):
        with (
            closing(sqlite3.connect(self.folder / source)) as old,
            closing(sqlite3.connect(self.folder / target)) as new,
        ):
            old.backup(new)

    def dump(self):
        """All of the full database, but for what a login leaves behind."""
        with closing(sqlite3.connect(self.folder / "full.sqlite")) as database:
            return [line for line in database.iterdump() if not re.search("ir_session|ir_cache|sqlite_sequence", line)]


@contextmanager
def serving(folder, database, environment):
    """A process of its own for one database, and its port.

    Given several databases, Tryton 8.2 loads them in threads that race, and now and then leaves one broken.
    """
    port, log = free_port(), folder / f"{database}.log"

    def is_listening():
        assert process.poll() is None, f"Tryton has stopped:\n{log.read_text()}"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with log.open("w") as output:
        command = [ENVIRONMENT / "bin/trytond", "--database", database]
        address = {"TRYTOND_WEB__LISTEN": f"127.0.0.1:{port}"}
        process = subprocess.Popen(command, env=environment | address, stdout=output, stderr=output)
    try:
        wait_for(is_listening)
        assert "Traceback" not in log.read_text(), f"Tryton did not load {database}:\n{log.read_text()}"
        yield port
    finally:
        process.terminate()
        process.wait()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tryton")
    environment = os.environ | {"TRYTOND_DATABASE__URI": "sqlite://", "TRYTOND_DATABASE__PATH": str(folder)}
    for name in DATABASES:
        shutil.copy(ENVIRONMENT / "databases" / f"{name}.sqlite", folder)
    for name in ("bare", "full"):
        fill = [ENVIRONMENT / "bin/python", Path(__file__).with_name("fill.py"), name, TIME_ZONE]
        subprocess.run(fill, env=environment, check=True)
    with ExitStack() as servers:
        ports = {name: servers.enter_context(serving(folder, name, environment)) for name in DATABASES}
        tryton = Tryton(folder, ports)
        tryton.copy("full.sqlite", "filled")
        yield tryton


@pytest.fixture
def tryton(server, monkeypatch):
    """The full database as it was filled. The connector logs in as the buyer."""
    server.copy("filled", "full.sqlite")
    monkeypatch.setenv("LOTWISE_TRYTON_USER", BUYER.user)
    monkeypatch.setenv("LOTWISE_TRYTON_PASSWORD", BUYER.password)
    return server


@pytest.fixture
def person(tryton):
    """Someone else at work in the same database."""
    with connect(tryton.url(), ADMIN) as client:
        yield client


@pytest.fixture
def tea_withdrawn_during_the_run(person, monkeypatch):
    """After it has been read, so that Tryton refuses what is written for it."""
    answer, tea = Planning.answer, id_of(person, "product.template", name="Tea")

    def withdraw_meanwhile(*arguments):
        person.call("product.template", "write", [tea], {"purchasable": False})
        return answer(*arguments)

    monkeypatch.setattr(Planning, "answer", withdraw_meanwhile)


class Outcome(NamedTuple):
    status: int
    said: str
    entries: dict

    def result(self, code):
        return self.entries[code]["result"]

    def warnings(self, code):
        return [warning["code"] for warning in self.result(code)["warnings"]]


@pytest.fixture
def lotwise(tryton, tmp_path, capsys):
    def run(job, *options, database="full", warehouse="WH"):
        output = tmp_path / "out.json"
        output.unlink(missing_ok=True)
        place = ["--warehouse", warehouse] if warehouse else []
        status = main(["tryton", job, tryton.url(database), *place, *COSTS, "-o", str(output), *options])
        entries = json.loads(output.read_text())["results"] if output.exists() else []
        return Outcome(status, capsys.readouterr().err, {entry["id"]: entry for entry in entries})

    return run
