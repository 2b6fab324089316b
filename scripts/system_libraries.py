"""Make gmsh importable: install its system libraries where that needs no password, else print the command."""

import os
import shutil
import subprocess
import sys

from asymgear.mesher.session import advice, install_commands


def gmsh_loads() -> bool:
    return subprocess.run([sys.executable, "-c", "import gmsh"], capture_output=True).returncode == 0


def as_root() -> list[str] | None:
    """The words to put before a command, or None where we may not act as root."""
    if os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0:
        return ["sudo", "-n"]
    return None


def main() -> None:
    if gmsh_loads():
        return
    if (prefix := as_root()) is not None:
        for command in install_commands():
            print(" ".join([*prefix, command]), flush=True)
            subprocess.run([*prefix, *command.split()])
    if not gmsh_loads():
        sys.exit(f"gmsh cannot load. {advice()}")


if __name__ == "__main__":
    main()
