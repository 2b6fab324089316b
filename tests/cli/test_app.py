import json
import os
import subprocess
import sys
from importlib.metadata import version

import numpy as np
import pytest

from asymgear.cli import app
from asymgear.cli.app import main
from asymgear.cli.options import Json, OptionalDesign, Set, read_design
from asymgear.cli.output import print_json, say, warn
from asymgear.errors import AsymgearError, InputError


def python(*arguments, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, *arguments]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, check=False)


@pytest.fixture
def run(monkeypatch, capsys):
    """Run a function in the place of a command."""

    def run(command, *arguments):
        monkeypatch.delenv("ASYMGEAR_DEBUG", raising=False)
        monkeypatch.setattr(command, "__name__", "schema_command")
        monkeypatch.setattr(app, "COMMANDS", (command,))
        return main(["schema", *arguments]), *capsys.readouterr()

    return run


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"asymgear {version('asymgear')}\n"


def test_help_loads_no_numerical_library():
    heavy = "{'gmsh', 'matplotlib', 'numpy', 'scipy', 'pydantic', 'pint'}"
    code = f"import sys; from asymgear.cli.app import main; main(['--help']); print({heavy} & set(sys.modules))"
    output = python("-c", code).stdout.decode()
    assert "Commands:" in output
    assert output.split()[-1] == "set()"


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (InputError("pair.teeth: [/bold] :smile: [rack]"), 2, "Error: pair.teeth: [/bold] :smile: [rack]\n"),
        (AsymgearError("No mesh. " * 30 + "End."), 1, f"Error: {'No mesh. ' * 30}End.\n"),
        (PermissionError("Not allowed"), 1, "Error: Not allowed\n"),
        (KeyboardInterrupt(), 130, ""),
        (ZeroDivisionError("by zero"), 1, "Error: A fault in asymgear: ZeroDivisionError: by zero\n"),
    ],
)
def test_an_error_is_one_message_and_a_status(run, error, status, message):
    def command():
        raise error

    actual, out, err = run(command)
    assert (actual, out) == (status, "")
    assert err.startswith(message)
    assert "Traceback" not in err


def test_bad_usage_is_bad_input(capsys):
    assert main(["init", "--forc"]) == 2
    assert "--force" in capsys.readouterr().err


def show(design: OptionalDesign = None, settings: Set = None, as_json: Json = False):
    loaded = read_design(design, settings)
    warn(loaded.warnings)
    if as_json:
        print_json({"teeth": np.array(loaded.pair.teeth), "module": np.float32(loaded.pair.module), "gap": np.nan})
    else:
        say(loaded.name)


def test_json_is_strict_and_alone_on_stdout(run):
    status, out, err = run(show, "--json", "--set", "pair.module=4 mm", "--set", "material.youngs_modulus=206")
    assert (status, json.loads(out)) == (0, {"teeth": [20, 49], "module": 4, "gap": None})
    assert err.count("Warning: material.youngs_modulus") == 1


def test_a_name_is_not_markup(run):
    assert run(show, "--set", "name=Stage [red]1[/blue]") == (0, "Stage [red]1[/blue]\n", "")


def test_init_writes_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert [main(["init"]), main(["init"]), main(["init", "--force"])] == [0, 2, 0]
    assert [path.name for path in tmp_path.iterdir()] == ["design.toml"]


def test_a_console_without_the_users_letters(tmp_path):
    done = python("-m", "asymgear", "init", str(tmp_path / "歯車.toml"), PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"??.toml" in done.stdout


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe differently")
@pytest.mark.parametrize("argument", ["schema", "--version"])
def test_a_closed_pipe_ends_quietly(argument):
    reader, writer = os.pipe()
    os.close(reader)
    done = python("-m", "asymgear", argument, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")
