"""What pyproject.toml cannot say: the cffi extension, and packages under several roots."""

from setuptools import find_packages, setup

ROOTS = {"uncuff": "bindings", "uncuff_ref": "python_ref", "uncuff_sim": "firmware_sim"}

setup(
    packages=[found for name, root in ROOTS.items() for found in find_packages(root, include=[f"{name}*"])],
    package_dir={name: f"{root}/{name}" for name, root in ROOTS.items()},
    include_package_data=True,
    cffi_modules=["bindings/build_core.py:builder"],
)
