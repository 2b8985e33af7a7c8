"""Installed outside the checkout, with nothing but its declared dependencies, uncuff does its main job."""

import csv
import os
import shutil
import subprocess
import sys

import numpy as np
import wfdb

from support import needs
from uncuff_sim.person import Person

CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=CLEAN, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def repository(folder):
    """The working tree, without what git ignores, as a repository of its own."""
    git, copy = needs.tool("git"), folder / "source"
    if not (needs.ROOT / ".git").exists():
        needs.missing("needs a git checkout")
    for name in run(git, "ls-files", "-z", "-co", "--exclude-standard", cwd=needs.ROOT).split("\0"):
        if (needs.ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(needs.ROOT / name, copy / name)
    run(git, "init", "-q", cwd=copy)
    run(git, "add", ".", cwd=copy)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    run(git, *identity, "commit", "-qm", "copy", cwd=copy)
    return copy


def test_from_a_wheel_of_the_sdist_and_from_a_git_url(tmp_path):
    source, person = repository(tmp_path), Person(60)
    times = person.times(125)
    signals = np.column_stack([person.pulse(times), person.ecg(times) / 1000])
    wfdb.wrsamp(
        "person", 125, ["NU", "mV"], ["PLETH", "II"], signals, fmt=["16", "16"], write_dir=str(tmp_path)
    )
    run(sys.executable, "-m", "build", "--outdir", "dist", source, cwd=tmp_path)  # the sdist, then its wheel
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    tools = tmp_path / "env" / "bin"
    for origin in (wheel, f"git+{source.as_uri()}"):
        run(tools / "pip", "install", "--quiet", "--no-compile", origin, cwd=tmp_path)
        run(tools / "uncuff", "analyze", "person", "--cuff", "30:163/73", "-o", "beats.csv", cwd=tmp_path)
        with open(tmp_path / "beats.csv", newline="") as file:
            pressures = [float(row["sbp"]) for row in csv.DictReader(file) if row["sbp"]]
        assert len(pressures) > 30 and abs(np.median(pressures) - 163) < 3
        (tmp_path / "beats.csv").unlink()
        run(tools / "pip", "uninstall", "--yes", "uncuff", cwd=tmp_path)
