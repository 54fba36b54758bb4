"""`make wine`: sets up Windows' Python under Wine, and runs `windows_tour.py` with it.

It needs Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32, and micromamba and uv. All goes into
build/wine, where a second run finds it. Arguments choose steps of the tour.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
HOME = ROOT / "build" / "wine"
PYTHON = HOME / "python"
PREFIX = HOME / "prefix"
VERSION = "3.11"  # later ones ask WMI about the system, which crashes Wine 8
UV = os.environ.get("UV", "uv")
COMPILER = "x86_64-w64-mingw32-gcc"
# Wine 8 lacks this one function, without which no module that is written in Rust loads.
RANDOM_BYTES = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return SystemFunction036(bytes, (ULONG) count);
}
"""
ENVIRONMENT = {
    "WINEPREFIX": str(PREFIX),
    "WINEDEBUG": "-all",
    # No downloads and no debugger. With Wine's own C library, NumPy crashes.
    "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe=;ucrtbase=n,b",
    "WINEPATH": f"Z:{PYTHON};Z:{PYTHON / 'Library' / 'bin'}",
    "LC_ALL": "C.UTF-8",
    "PYTHONDONTWRITEBYTECODE": "",
}


def call(*command, **options):
    environment = os.environ | ENVIRONMENT
    return subprocess.run(command, cwd=ROOT, env=environment, check=True, **options)


def install():
    channel = "--platform", "win-64", "--channel", "conda-forge"
    call("micromamba", "create", "-qy", "--prefix", PYTHON, *channel, f"python={VERSION}")
    target = "--target", PYTHON / "Lib" / "site-packages", "--python-version", VERSION
    platform = "--python-platform", "x86_64-pc-windows-msvc", "--no-compile-bytecode"
    call(
        UV,
        "pip",
        "install",
        "--quiet",
        *target,
        *platform,
        "-r",
        "pyproject.toml",
        "pytest",
        "hypothesis",
    )
    library = "-shared", "-o", PYTHON / "bcryptprimitives.dll", "-x", "c", "-", "-ladvapi32"
    call(COMPILER, *library, input=RANDOM_BYTES.encode())
    call("wineboot", "--init")
    call("wine", "winecfg", "-v", "win10")
    (HOME / "share").mkdir(exist_ok=True)
    server = PREFIX / "dosdevices" / "unc" / "server"
    server.mkdir(parents=True)
    (server / "share").symlink_to(HOME / "share")


def copy_checkout():
    """Without links, as Git makes it there, and under a name with spaces and Hangul."""
    folder = PREFIX / "drive_c" / "Rail crane 계획"
    names = call("git", "ls-files", "-coz", "--exclude-standard", capture_output=True).stdout
    for name in filter(os.path.isfile, os.fsdecode(names).split("\0")):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(name, folder / name)
    return folder


if __name__ == "__main__":
    os.chdir(ROOT)
    if missing := [tool for tool in ("wine", COMPILER, "micromamba", UV) if not shutil.which(tool)]:
        sys.exit(f"Install {', '.join(missing)} first; see {__file__}")
    if not (PREFIX / "dosdevices" / "unc").exists():
        install()
    tour = "wine", PYTHON / "python.exe", "-m", "tests.support.windows_tour", *sys.argv[1:]
    # Windows' Python cannot write to a Linux file or terminal, but it can to a pipe.
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(tour, cwd=copy_checkout(), env=os.environ | ENVIRONMENT, **pipes) as wine:
        for line in wine.stdout:
            print(line.decode(errors="replace").rstrip(), flush=True)
    sys.exit(wine.returncode)
