"""What pyproject.toml cannot say: the cffi extension, and packages under several roots."""

import shutil
from pathlib import Path

from setuptools import find_packages, setup
from setuptools.command.build_py import build_py

ROOTS = {
    "uncuff": "bindings",
    "uncuff_ref": "python_ref",
    "uncuff_sim": "firmware_sim",
    "uncuff_board": "firmware_sim/micropython",
}
# `uncuff verify --emulate` compiles these, so a wheel carries them.
C_SOURCES = ["core_c", "firmware_sim/baremetal", "firmware_sim/simavr"]


class BuildWithCSources(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            tree = Path(self.build_lib, "uncuff", "_verify", "tree")
            shutil.rmtree(tree, ignore_errors=True)
            for folder in C_SOURCES:
                shutil.copytree(folder, tree / folder)


setup(
    cmdclass={"build_py": BuildWithCSources},
    packages=[found for name, root in ROOTS.items() for found in find_packages(root, include=[f"{name}*"])],
    package_dir={name: f"{root}/{name}" for name, root in ROOTS.items()},
    include_package_data=True,
    cffi_modules=["bindings/build_core.py:builder"],
)
