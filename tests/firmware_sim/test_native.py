"""The native module: built against the MicroPython sources in MPY_DIR, and run on the unix port."""

import os
import subprocess
import sys
from contextlib import closing

import pytest

from support import micropython, needs, sessions
from support.prompt import Prompt
from uncuff._cli import main

MAKEFILE = needs.ROOT / "firmware_sim/micropython/uncuff_native/Makefile"

pytestmark = pytest.mark.skipif(
    not os.environ.get("MPY_DIR"), reason="needs MicroPython's sources: set MPY_DIR"
)

TRIAL = f"""
from uncuff_ref.types import NONE, Config
PPG, RED, ECG = {sessions.PPG}, {sessions.RED}, {sessions.ECG}
engine = Engine()
config = Config()
config.ppg_rate_uhz = 1 << 40
print(engine.init(config), engine.cuff(1200, 800), engine.undo_cuff())
config.ppg_rate_uhz, config.ecg_rate_uhz, config.inverted = 50_000_000, 150_000_000, 1
config.height_mm, config.spo2_curve = 1750, [1040, -170, -10]
print(engine.init(config))
PPG[1500:1520] = [NONE] * 20
PPG[2000:2002] = [1 << 32, -1 << 70]
for at in range(len(PPG)):
    for value in ECG[3 * at : 3 * at + 3]:
        engine.push_ecg(value)
    if engine.push_ppg(PPG[at], RED[at]):
        print("beat", engine.record(), sorted(engine.beat.__dict__.items()))
    if at % 700 == 699:
        print(engine.signal(), engine.cuff((1 << 32) + 1200, 800), engine.cuff(1200 + at // 10, 800))
print(engine.finish(), engine.record())
blob = engine.save_calibration()
print(blob, engine.undo_cuff(), engine.save_calibration())
print([engine.load_calibration(one, 600) for one in (b"", blob[:50], bytearray(blob))])
print(engine.save_calibration())
"""


def build(folder, arch):
    sources = os.path.abspath(os.environ["MPY_DIR"])
    settings = [f"MPY_DIR={sources}", f"ARCH={arch}", f"PYTHON={sys.executable}"]
    subprocess.run([needs.tool("make"), "-f", MAKEFILE, *settings], cwd=folder, check=True)
    return folder / "uncuff_native.mpy"


@pytest.fixture(scope="module")
def native(tmp_path_factory):
    needs.tool("micropython")
    return build(tmp_path_factory.mktemp("native"), "x64")


def run(native, code):
    return micropython.run("unix", code, files={native.name: native.read_bytes()}).splitlines()


def test_it_answers_every_call_as_the_reference_does(native):
    ours = run(native, "from uncuff_native import Engine" + TRIAL)
    assert ours == run(native, "from uncuff_ref.engine import Engine" + TRIAL)
    assert sum(line.startswith("beat") for line in ours) > 60


def test_samples_allocate_nothing(native):
    code = f"""
import micropython, uncuff_native
engine, ppg, beats, at = uncuff_native.Engine(), {sessions.PPG}, 0, 0
micropython.heap_lock()
while at < len(ppg):
    beats += engine.push_ppg(-ppg[at], 5)
    engine.push_ecg(0)
    at += 1
micropython.heap_unlock()
print(beats)
"""
    assert int(run(native, code)[0]) > 50


def test_it_refuses_the_record_of_another_release(native):
    code = """
from uncuff_ref.types import Beat
Beat.record = lambda self: [0] * 7
import uncuff_native
try:
    uncuff_native.Engine()
except ValueError as error:
    print(error)
"""
    assert "different releases" in run(native, code)[0]


def test_flash_installs_it_and_the_firmware_takes_it(native, tmp_path, capsys):
    with closing(Prompt(tmp_path)) as board:
        assert main(["flash", "--port", board.port, "--native", str(native)]) == 0
    assert "running (MicroPython with the native engine)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arch", "number", "compiler"),
    [
        ("armv6m", 4, "arm-none-eabi"),
        ("armv7emsp", 7, "arm-none-eabi"),
        ("rv32imc", 11, "riscv64-unknown-elf"),
    ],
)
def test_it_links_for_boards(tmp_path, arch, number, compiler):
    gcc = needs.tool(f"{compiler}-gcc")
    libraries = subprocess.check_output([gcc, "--print-file-name=picolibc.specs"], text=True)
    if arch == "rv32imc" and not os.path.isabs(libraries):
        needs.missing("needs picolibc for RISC-V")
    assert build(tmp_path, arch).read_bytes()[2] >> 2 == number
