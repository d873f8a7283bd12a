#!/usr/bin/env python3
"""Sets innolab up in `.venv`, beside this file, and starts it. Needs only Python 3.11 or later.

python3 run.py              opens the dashboard
python3 run.py test         runs the tests; anything after `test` goes to pytest
python3 run.py test quick   leaves out the browser and the slow tests
python3 run.py ARGUMENTS    is `innolab ARGUMENTS`
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
WINDOWS = os.name == "nt"
LONGEST_FOLDER = 64  # leaves room for the longest installed path: .ci/wheels.py checks that
SCRIPTS = ENVIRONMENT / ("Scripts" if WINDOWS else "bin")
PYTHON = str(SCRIPTS / "python")


def succeeds(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode == 0


def likely_cause() -> str:
    if WINDOWS and sysconfig.get_platform() == "win-arm64":
        return "numba and pyarrow lack wheels for Windows on ARM: install the x64 build of Python."
    if WINDOWS and len(str(ROOT)) > LONGEST_FOLDER:
        return f"Windows limits paths: move this folder to one of at most {LONGEST_FOLDER} characters."
    return "It needs a network the first time."


def install(extras: str) -> None:
    """Does nothing, and needs no network, if this pyproject.toml has been installed from here before."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "installed"
    if stamp.exists() and stamp.read_text() in (wanted + extras, wanted + "[test]"):
        return
    print("Installing innolab into .venv. This takes a minute or two, once.", file=sys.stderr)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=not WINDOWS)
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("Python could not make an environment. On Debian and Ubuntu: apt install python3-venv")
    pip = [PYTHON, "-m", "pip", "install", "--quiet"]
    uv = [PYTHON, "-m", "uv", "--quiet", "--native-tls", "pip", "install", "--compile-bytecode"]
    project = ["--editable", f".{extras}"]
    # uv is several times faster, but does not read pip's settings, which some networks depend on.
    if not (succeeds(*pip, "uv") and succeeds(*uv, "--python", PYTHON, *project)) and not succeeds(
        *pip, *project
    ):
        sys.exit(f"The installation failed: see the messages above. {likely_cause()}")
    stamp.write_text(wanted + extras)


def install_chromium() -> None:
    """The system's Chromium if there is one, or if we may install it; else Playwright's own."""
    if any(
        map(
            shutil.which,
            [os.environ.get("INNOLAB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"],
        )
    ):
        return
    may_use_apt = shutil.which("apt-get") and os.geteuid() == 0
    if (
        may_use_apt
        and succeeds("apt-get", "update", "-qq")
        and succeeds("apt-get", "install", "-qqy", "chromium")
    ):
        return
    if not succeeds(PYTHON, "-m", "playwright", "install", "chromium"):
        sys.exit("The browser tests need Chromium: install it, or set INNOLAB_CHROMIUM to its path.")


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"innolab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("[test]")
        options = arguments[1:] or ["-q", "-n", "2"]
        if options[0] == "quick":
            options = ["-q", "-n", "2", "-m", "not browser and not slow", *options[1:]]
        else:
            install_chromium()
        os.chdir(ROOT)
        hand_over([PYTHON, "-m", "pytest", *options])
    else:
        install("")
        hand_over([str(SCRIPTS / "innolab"), *arguments])


def hand_over(command: "list[str]") -> None:
    if not WINDOWS:
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl-C reaches both, and the command must be left to end tidily.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(sys.argv[1:])
