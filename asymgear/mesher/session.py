"""All access to gmsh: its late import with the system libraries that it needs, and one session at a time."""

import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from asymgear.errors import AsymgearError
from asymgear.mesher.host_state import settings_kept, signals_kept

_COMMANDS = {
    "apt-get": (
        "apt-get update",
        "apt-get install -y --no-install-recommends libglu1-mesa libgl1 libx11-6 libxrender1 libxcursor1 libxfixes3 "
        "libxext6 libxft2 libxinerama1 libfontconfig1 libgomp1",
    ),
    "dnf": (
        "dnf install -y mesa-libGLU mesa-libGL libX11 libXrender libXcursor libXfixes libXext libXft libXinerama "
        "fontconfig libgomp",
    ),
    "zypper": (
        "zypper install -y libGLU1 Mesa-libGL1 libX11-6 libXrender1 libXcursor1 libXfixes3 libXext6 libXft2 "
        "libXinerama1 fontconfig libgomp1",
    ),
    "pacman": (
        "pacman -S --needed --noconfirm glu libglvnd libx11 libxrender libxcursor libxfixes libxext libxft "
        "libxinerama fontconfig gcc-libs",
    ),
}
_LOCK = threading.RLock()


def install_commands() -> tuple[str, ...]:
    """The commands with which root installs gmsh's system libraries; none where the package manager is unknown."""
    return next((commands for manager, commands in _COMMANDS.items() if shutil.which(manager)), ())


def advice() -> str:
    if sys.platform in ("win32", "darwin"):
        return "Its package brings all that it needs: install it again, with `pip install --force-reinstall gmsh`."
    if commands := install_commands():
        return "Install its system libraries with:\n  " + " && ".join(f"sudo {command}" for command in commands)
    return "Install the libraries GLU, GL, X11, Xrender, Xcursor, Xfixes, Xext, Xft, Xinerama, fontconfig and gomp."


def _import_gmsh() -> Any:
    try:
        import gmsh
    except OSError as error:
        raise AsymgearError(f"gmsh cannot load ({error}). {advice()}") from error
    return gmsh


@contextmanager
def gmsh_session() -> Iterator[Any]:
    """The gmsh module, initialized, silent and on one thread, which makes its meshes repeatable."""
    with _LOCK, settings_kept():
        gmsh = _import_gmsh()
        if gmsh.isInitialized():
            raise AsymgearError("gmsh is already in use in this process: call gmsh.finalize() first.")
        try:
            with signals_kept():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("General.NumThreads", 1)
            yield gmsh
        finally:
            if gmsh.isInitialized():
                gmsh.finalize()
