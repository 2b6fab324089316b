"""The public interface as plain data: signatures, commands with their flags, result attributes and JSON keys."""

import inspect

import typer

import asymgear
from asymgear.cli.app import build_app


def signatures():
    """Each public function's parameters, as [name, how it is passed, its default]."""
    functions = {name: getattr(asymgear, name) for name in asymgear.__all__}
    return {
        name: [
            [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for each in inspect.signature(function).parameters.values()
        ]
        for name, function in functions.items()
        if inspect.isfunction(function)
    }


def commands():
    """Each command's flags, and the number of its positional arguments."""
    found = {}
    for name, command in typer.main.get_command(build_app()).commands.items():
        words = [word for parameter in command.params for word in parameter.opts]
        flags = sorted(word for word in words if word.startswith("-"))
        found[name] = {"flags": flags, "arguments": len(words) - len(flags)}
    return found


def key_paths(document, prefix=""):
    """The dotted path of every key, at every depth. The items of a list share their paths."""
    if isinstance(document, list | tuple):
        return {path for item in document for path in key_paths(item, prefix)}
    if not isinstance(document, dict):
        return set()
    return {path for key, value in document.items() for path in {prefix + key, *key_paths(value, f"{prefix}{key}.")}}
