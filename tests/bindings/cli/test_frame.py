"""What every command promises: help, a version, errors in one sentence, and a quiet end."""

import os
import re
import shlex
import signal
import subprocess
import sys
from importlib import import_module

import pytest

from support.files import light
from uncuff import _cli
from uncuff._version import VERSION

UNCUFF = [sys.executable, "-m", "uncuff"]
PULSE = "".join(f"{value}\n" for value in light(50, 60)[0]).encode()


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        _cli.main(["--version"])
    assert capsys.readouterr().out == f"uncuff {VERSION}\n"


@pytest.mark.parametrize("name", _cli.COMMANDS)
def test_help_has_examples_that_parse(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        _cli.main([name, "--help"])
    assert f"examples:\n  uncuff {name}" in capsys.readouterr().out
    for line in import_module(f"uncuff._cli.{name}").EXAMPLES.strip().splitlines():
        words = shlex.split(re.split(r"\s{2,}| [|&>]", line.strip())[0])
        assert "run" in _cli._parser().parse_args(words[1:])


def test_help_is_quick_because_it_imports_nothing_heavy():
    script = "import sys, uncuff._cli as c; c._parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "uncuff._cli.analyze" in loaded.split()
    assert not {"numpy", "rich", "scipy", "serial", "plotly", "uncuff._core"} & set(loaded.split())


@pytest.mark.parametrize("argv", [["analyse"], ["analyze", "x", "--fs", "fast"], ["analyze", "x", "--what"]])
def test_a_wrong_command_line_is_one_sentence(argv, capsys):
    with pytest.raises(SystemExit, match="2"):
        _cli.main(argv)
    out, err = capsys.readouterr()
    assert not out
    assert re.fullmatch(r"uncuff: .*--help\)\n", err)


@pytest.mark.parametrize("flags", [["-o", "-"], ["--json"]])
def test_a_closed_pipe_ends_quietly(flags):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*UNCUFF, "analyze", "-", "--fs", "50", *flags]
    done = subprocess.run(command, input=PULSE, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_ends_quietly_and_keeps_the_old_output(tmp_path):
    (tmp_path / "beats.csv").write_text("old")
    with subprocess.Popen(
        [*UNCUFF, "analyze", "-", "--fs", "50", "-o", tmp_path / "beats.csv"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        process.stdin.write(PULSE * 10)  # more than a pipe holds, so the command is reading when this returns
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1] == b"uncuff: interrupted\n"
    assert process.returncode == 130
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("beats.csv", "old")]


def test_a_name_that_the_terminal_cannot_show():
    done = subprocess.run(
        [*UNCUFF, "analyze", "-", "--fs", "50"],
        input="脈波\n".encode() + PULSE,
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        check=True,
    )
    assert rb"PPG from '\u8108\u6ce2'" in done.stdout
