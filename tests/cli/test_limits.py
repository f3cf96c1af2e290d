"""Every command under a time limit, a memory limit and Ctrl-C.

A plugin's model stalls without ever polling, so no test here depends on the machine's speed.
"""

import json
import signal
import subprocess
import sys
import time
from contextlib import nullcontext

import pytest

import facetlab
from facetlab.cli import COMMANDS
from facetlab.discovery.census import Census, run_census
from facetlab.reports import write_report
from facetlab.runtime import limits
from tests.support.processes import heeding_ctrl_c

PLUGIN = """
import mmap, os, time
from pathlib import Path
import facetlab
from facetlab.discovery.census import Census

def stall(*_, **__):
    if os.environ.get("STALL"):
        Path(__file__).with_name("stalled").touch()
        # Fresh pages, given back at once: the heap may hold what earlier tests have freed.
        with mmap.mmap(-1, 2**30) as ballast:
            for _ in range(6000):
                if os.environ["STALL"] == "memory" and ballast.tell() < len(ballast):
                    ballast.write(b"x" * 2**22)
                time.sleep(0.01)
        raise RuntimeError("nothing stopped the stall")

@facetlab.family("lower", formula="y >= 0")
def lower(instance):
    stall()
    yield from (instance.inequality({v: 1}, ">=", 0) for v in instance.nodes)

class Stalling(facetlab.Model):
    name = "stalling"
    families = (lower,)

    def variables(self, instance):
        return instance.node_variables()

    def is_feasible(self, instance, point):
        stall()
        return sum(point) <= 1

    def formulation(self, instance):
        stall()

    def claims(self):
        yield facetlab.Claim(id="stalling/claim", statement="", check=stall, range=CASES)

CASES = facetlab.listed_range("one case", {"n": 1})
MODELS = [Stalling()]
CONJECTURE = facetlab.Conjecture(
    id="stalling/guess", statement="", origin="", model=MODELS[0], check=stall, range=CASES
)
if os.environ.get("COMMAND") == "query":  # It asks no model.
    Census.rows = stall
"""
INSTANCE = "--model stalling --graph path:3"
# A command that is not listed is given the instance alone.
ARGUMENTS = {
    "convert": f"{INSTANCE} out.ine",
    "report": f"{INSTANCE} -o out.html",
    "census": "--model stalling --nodes 4 --db new.db --workers 1",
    "query": "counts --db census.db",
    "check": f"{INSTANCE} y[0]<=1",
    "separate": f"{INSTANCE} y[0]=2",
    "solve": f"{INSTANCE} --maximise y[0]",
    "audit": "certificate.json",
    "verify": "stalling",
    "conjectures": "plugin.py",
    "atlas": "--db census.db --workers 1",
    "when": "--model stalling --family lower",
    "sequence": "--model stalling --graph path:n --n 3..5",
}
# The other ways in which a command works.
MODES = {
    "facets --sample 3": INSTANCE,
    "facets --for-objective": f"{INSTANCE} --maximise y[0]",
    "hull --walk": INSTANCE,
    "check --proof": f"{INSTANCE} y[0]>=0",
    "explain --lift y[1]": f"{INSTANCE} y[0]<=1",
}
LONG = [name for name in COMMANDS if name != "list"]


@pytest.fixture
def arguments(command, tmp_path, monkeypatch):
    """The command's arguments, in a folder with the files that they name."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Census, "rows", Census.rows)
    (tmp_path / "plugin.py").write_text(PLUGIN + f"# {tmp_path}\n")
    if command in ("audit", "atlas", "query"):
        facetlab.load_plugin("plugin.py")
        result = facetlab.facets("stalling", "path:3")
        facetlab.save_certificate(facetlab.result_certificate(result), "certificate.json")
        run_census("stalling", "census.db", nodes=[3], workers=0)
    monkeypatch.setenv("COMMAND", command)
    (tmp_path / "plugin.py").write_text(PLUGIN + f"# {tmp_path}, again\n")
    return (
        f"--plugin plugin.py {command} {(ARGUMENTS | MODES).get(command, INSTANCE)} --json".split()
    )


@pytest.mark.parametrize(("kind", "limit"), [("time", "0.1"), ("memory", "1M")])
@pytest.mark.parametrize("command", [*LONG, *MODES])
def test_a_limit_stops_every_command(cli, arguments, command, kind, limit, tmp_path, monkeypatch):
    monkeypatch.setenv("STALL", kind)
    found = cli(*arguments, f"--{kind}-limit", limit)
    assert found.status == 3, found.err
    if command == "census":
        assert [row["stopped"] == row["instances"] for row in found.json["rows"]] == [True]
        return
    assert f"(--{kind}-limit)" in found.err
    assert found.json.get("complete") is not True
    assert '"verdict": "holds"' not in found.out
    assert not list(tmp_path.glob("out.*"))
    assert kind == "time" or (tmp_path / "stalled").exists()


def started(arguments, folder):
    """Return the command's process, once it has stalled."""
    process = subprocess.Popen(
        [sys.executable, "-m", "facetlab", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=heeding_ctrl_c,
    )
    deadline = time.monotonic() + 120
    while not (folder / "stalled").exists() and process.poll() is None:
        if time.monotonic() > deadline:
            process.kill()
        time.sleep(0.02)
    return process


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("command", LONG)
def test_ctrl_c_stops_every_command(arguments, tmp_path, monkeypatch):
    monkeypatch.setenv("STALL", "time")
    with started(arguments, tmp_path) as process:
        try:
            process.send_signal(signal.SIGINT)
            _, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, "Traceback" in err) == (130, False), err


@pytest.mark.parametrize("error", ["EOFError", "SystemExit(130)", "click.Abort"])
def test_nothing_else_gives_the_status_of_ctrl_c(cli, tmp_path, error):
    broken = PLUGIN.replace("return sum(point) <= 1", f"import click; raise {error}")
    (tmp_path / "plugin.py").write_text(broken)
    found = cli("facets", "--plugin", tmp_path / "plugin.py", *INSTANCE.split())
    assert found.status == 2
    assert "plugin.py, line" in found.err


@pytest.mark.skipif(sys.platform == "win32", reason="blocks a POSIX signal")
def test_a_call_that_nothing_interrupts_ends_with_its_process(tmp_path):
    deaf = (
        "import signal; from facetlab.cli import limits; limits._UNNOTICED_SECONDS = 0.1; "
        "signal.signal(signal.SIGALRM, signal.SIG_IGN); time.sleep(600)"
    )
    (tmp_path / "plugin.py").write_text(PLUGIN.replace("return sum(point) <= 1", deaf))
    command = [sys.executable, "-m", "facetlab", "hull", "--plugin", tmp_path / "plugin.py"]
    command += [*INSTANCE.split(), "--json", "--time-limit", "0.5"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 3
    assert "--time-limit" in json.loads(done.stdout)["stopped"]


def test_a_stopped_classification_keeps_its_facets_and_calls_none_unexplained(cli, tmp_path):
    slow = PLUGIN.replace("families = (lower,)", "families = (facetlab.Bounds(), lower)")
    (tmp_path / "plugin.py").write_text(
        slow.replace("    stall()\n    yield", "    while 1: 0\n    yield")
    )
    command = ["facets", "--plugin", tmp_path / "plugin.py", *INSTANCE.split(), "--json"]
    found = cli(*command, "--time-limit", 0.2)
    assert found.status == 3
    assert [found.json[key] for key in ("facet_count", "unexplained")] == [4, 0]
    assert found.json["counts"]["bounds"] + found.json["undecided"] == 4
    assert found.json["undecided"]
    result = facetlab.facets("stalling", "path:3", options=facetlab.HullOptions(time_limit=0.2))
    assert (result.facet_count, result.unexplained) == (4, 0)
    assert "--time-limit" in result.stopped


def test_a_stopped_report_has_the_pictures_drawn_so_far(tmp_path, monkeypatch):
    result = facetlab.facets("connected-subgraph", "bull")
    monkeypatch.setattr("facetlab.reports.instance._ALWAYS_DRAWN", 2)
    with facetlab.limited(time_limit=1e-9):
        monkeypatch.setattr(limits, "overtime", nullcontext)
        write_report(result, tmp_path / "a.html")
    assert "Only 2 of 10 orbits are drawn. The run stopped" in (tmp_path / "a.html").read_text()


@pytest.mark.parametrize("flag", ["--time-limit=nan", "--time-limit=0", "--memory-limit=lots"])
def test_a_limit_that_is_none_is_refused(cli, flag):
    assert cli("verify", "bisection", flag).status == 2


def test_a_note_says_when_the_libraries_take_a_run_past_its_memory_limit():
    command = [sys.executable, "-m", "facetlab", "facets", *("--model", "connected-subgraph")]
    for limit, is_passed in (("10M", True), ("2G", False)):
        given = [*command, "--graph", "path:4", "--memory-limit", limit]
        done = subprocess.run(given, capture_output=True, text=True, check=True)
        assert ("passed --memory-limit" in done.stderr) == is_passed
