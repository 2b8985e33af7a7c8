import subprocess
import sys

from support.needs import ROOT


def test_the_tables_are_not_stale():
    done = subprocess.run(
        [sys.executable, ROOT / "tools/generate.py", "--check"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
