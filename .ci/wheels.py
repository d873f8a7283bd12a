"""Checks that innolab installs on Windows and both Macs with no compiler, and within Windows' paths."""

import os
import runpy
import subprocess
import sys
import sysconfig
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

ROOT = Path(__file__).parents[1]
PLATFORMS = ("x86_64-pc-windows-msvc", "x86_64-apple-darwin", "aarch64-apple-darwin")
PYTHONS = ("3.11", "3.12", "3.13")
MAX_PATH = 259


def resolve(platform: str, python: str) -> list[str]:
    """The packages that innolab needs there. Fails if one of them has no wheel."""
    command = [sys.executable, "-m", "uv", "--native-tls", "--quiet", "pip", "compile", "pyproject.toml"]
    command += ["--python-platform", platform, "--python-version", python, "--only-binary", ":all:"]
    listed = subprocess.check_output([*command, "--no-header", "--no-annotate"], cwd=ROOT, text=True)
    return [line.partition("==")[0] for line in listed.split()]


def windows_paths(package: str) -> list[str]:
    """Where its files, as installed here, would lie in an environment on Windows."""
    try:
        files = [os.path.normpath(file.locate()) for file in distribution(package).files or ()]
    except PackageNotFoundError:  # one that only Windows needs, such as colorama
        return []
    paths = [file.replace(sysconfig.get_path("purelib"), f"{sys.prefix}/Lib/site-packages") for file in files]
    paths += [path[:-3] + "/__pycache__.cpython-313.pyc" for path in paths if path.endswith(".py")]
    return [path.replace(sys.prefix, "/.venv") for path in paths]


if __name__ == "__main__":
    needed = {(platform, python): resolve(platform, python) for platform in PLATFORMS for python in PYTHONS}
    longest = max(
        (path for name in needed[PLATFORMS[0], PYTHONS[0]] for path in windows_paths(name)), key=len
    )
    folder = runpy.run_path(str(ROOT / "run.py"))["LONGEST_FOLDER"]
    print(
        f"Everything has a wheel. The longest installed path adds {len(longest)} characters to the folder's."
    )
    if folder + len(longest) > MAX_PATH:
        sys.exit(f"In a folder of {folder} characters, this is too long for Windows: {longest}")
