"""The computers and Pythons that the pinned libraries have wheels for, and advice for the rest."""

import ctypes
import os
import platform
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

from launcher import SetupError, WrongPythonError

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PYTHON_RANGE = f"{PYTHONS[0]} to {PYTHONS[-1]}"
ADVISED_PYTHON = "3.13"
GET_VISUAL_CPP = (
    'Install the latest "Microsoft Visual C++ Redistributable (x64)" from\n'
    "https://aka.ms/vs/17/release/vc_redist.x64.exe and start Megablock again.\n"
    "That takes an administrator. With no internet, bring the file from another computer."
)
SUPPORTED = (
    f"Megablock runs with the standard 64-bit Python {PYTHON_RANGE} on Windows (x64), on\n"
    "macOS 12 or newer (Apple silicon) and on Linux with glibc 2.28 or newer (x64 or ARM)."
)
GO_ELSEWHERE = "Use such a computer, or serve the dashboard from one: see docs/serving.md."


@dataclass(frozen=True)
class Platform:
    """Named as environment markers and wheels name it."""

    sys_platform: str
    system: str
    machine: str
    tags: tuple[str, ...]

    def markers(self, python: str) -> dict[str, str]:
        return {
            "implementation_name": "cpython",
            "implementation_version": f"{python}.0",
            "os_name": "nt" if self.system == "Windows" else "posix",
            "platform_machine": self.machine,
            "platform_python_implementation": "CPython",
            "platform_system": self.system,
            "python_full_version": f"{python}.0",
            "python_version": python,
            "sys_platform": self.sys_platform,
        }


def _linux(machine: str) -> Platform:
    # pip does not take one manylinux tag to stand for the older ones.
    kinds = [*(f"_2_{glibc}" for glibc in range(28, 4, -1)), "2014"]
    return Platform("linux", "Linux", machine, tuple(f"manylinux{k}_{machine}" for k in kinds))


PLATFORMS = {
    "windows": Platform("win32", "Windows", "AMD64", ("win_amd64",)),
    "macos": Platform("darwin", "Darwin", "arm64", ("macosx_12_0_arm64",)),
    "linux": _linux("x86_64"),
    "linux-arm": _linux("aarch64"),
}


def python_version() -> str:
    return "{}.{}".format(*sys.version_info)


def this_platform(advised: str = ADVISED_PYTHON) -> str:
    """A key of PLATFORMS. Raises if there are no wheels for this computer or this Python."""
    download = f"Python {advised} from https://www.python.org/downloads/"
    system, machine = platform.system(), platform.machine()
    if system == "Windows":  # the Python counts, not the processor: ARM runs an x64 one
        machine = "ARM64" if sysconfig.get_platform() == "win-arm64" else "AMD64"
    if sys.maxsize < 2**32:
        raise _no_wheels("a 32-bit Python", f"Install the 64-bit {download} and use that.")
    if (system, machine) == ("Windows", "ARM64"):
        advice = f"Beside it, install the x64 {download}\nWindows 11 on ARM can run that."
        raise _no_wheels("the ARM64 Python on Windows", advice)
    if (system, machine) == ("Darwin", "x86_64"):
        advice = f"If this Mac has Apple silicon, install {download}\nIf not: {GO_ELSEWHERE}"
        raise _no_wheels("Intel Macs, or an Intel Python on a Mac", advice)
    names = {(each.system, each.machine): name for name, each in PLATFORMS.items()}
    if (system, machine) not in names:
        raise _no_wheels(f"{system} on {machine}", GO_ELSEWHERE)
    advice = f"Install the standard {download} beside it and use that."
    if python_version() not in PYTHONS:
        raise _no_wheels(f"Python {python_version()}", advice)
    if platform.python_implementation() != "CPython":
        raise _no_wheels(platform.python_implementation(), advice)
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise _no_wheels("a free-threaded Python", advice)
    return names[system, machine]


def _no_wheels(what: str, advice: str) -> WrongPythonError:
    cause = f"The libraries that Megablock needs are not made for {what}."
    return WrongPythonError(f"{cause}\n{SUPPORTED}\n{advice}")


def check_visual_cpp() -> None:
    """numba and OR-Tools need this library, and neither they nor Python bring it."""
    if platform.system() == "Windows":
        try:
            ctypes.CDLL("msvcp140.dll")
        except OSError:
            cause = "This computer lacks MSVCP140.dll, a part of the Visual C++ runtime."
            raise SetupError(f"{cause}\n{GET_VISUAL_CPP}") from None


def visual_cpp() -> bytes:
    """The system's runtime, if it has one. Another program's installer may put an older one in."""
    try:
        return Path(os.environ["SYSTEMROOT"], "System32", "msvcp140.dll").read_bytes()
    except (KeyError, OSError):
        return b""
