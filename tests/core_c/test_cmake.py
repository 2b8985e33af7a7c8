import re

import pytest

import uncuff
from support import native, needs
from uncuff._verify.script import BEAT_FIELDS, Script
from uncuff_sim.person import Person


def cmake(source, build, *options):
    native.run(needs.tool("cmake"), "-S", source, "-B", build, *options)
    native.run("cmake", "--build", build)


@pytest.mark.parametrize("installed", [False, True], ids=["add_subdirectory", "find_package"])
def test_c_and_cpp_programs_link_the_target_and_get_the_hosts_beats(installed, tmp_path):
    needs.tool("c++")
    where = f"-DUNCUFF_SOURCE={native.CORE}"
    if installed:
        cmake(native.CORE, tmp_path / "core")
        native.run("cmake", "--install", tmp_path / "core", "--prefix", tmp_path / "prefix")
        where = f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}"
    cmake(needs.ROOT / "tests/core_c/cmake_user", tmp_path / "user", where)

    person = Person(20)
    ppg, _ = person.ppg(person.times(100))
    ppg.tofile(tmp_path / "ppg")
    beats = Script.of(ppg, 100, inverted=1).on_host().beats
    expected = [f"{beat[BEAT_FIELDS.index('time')]} {beat[BEAT_FIELDS.index('rate')]}" for beat in beats]
    for program in ("from_c", "from_cpp"):
        with open(tmp_path / "ppg") as samples:
            lines = native.run(tmp_path / "user" / program, stdin=samples).splitlines()
        assert len(lines) > 20
        assert lines == expected


@pytest.mark.parametrize(
    "manifest",
    ["core_c/CMakeLists.txt", "firmware_sim/arduino/library.json", "firmware_sim/arduino/library.properties"],
)
def test_manifests_carry_the_release(manifest):
    text = (needs.ROOT / manifest).read_text()
    assert re.findall(r"version\W+(\d+\.\d+\.\d+)", text, re.I) == [uncuff.__version__]
