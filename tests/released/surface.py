"""Describes what programs can rely on: the exported names with their signatures, and the flags."""

import argparse
import importlib
import inspect

PACKAGES = ("app", "speech", "trackers", "vision")


def _parameters(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception's constructor is built in
        return []
    return [[each.name, each.kind.name, each.default is each.empty] for each in parameters]


def public_names():
    """Each name's parameters, as name, kind and whether it is required. An attribute has None."""
    found = {}
    for package in PACKAGES:
        module = importlib.import_module(package)
        for name in module.__all__:
            thing = getattr(module, name)
            found[f"{package}.{name}"] = _parameters(thing)
            if not inspect.isclass(thing):
                continue
            inherited = {*dir(Exception), *dir(tuple)} - set(vars(thing))
            for member in {*dir(thing), *getattr(thing, "__annotations__", ())} - inherited:
                if not member.startswith("_"):
                    value = getattr(thing, member, None)
                    is_method = inspect.isfunction(value) or inspect.ismethod(value)
                    found[f"{package}.{name}.{member}"] = _parameters(value) if is_method else None
    return found


def _words(command, parser):
    yield command, None
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subparser in action.choices.items():
                yield from _words(f"{command} {name}", subparser)
        else:
            for flag in action.option_strings:
                yield f"{command} {flag}", action.choices and [str(choice) for choice in action.choices]


def flags():
    """Every subcommand, action and flag, with its choices if it has any."""
    from app.cli import SUBCOMMANDS

    found = {}
    for name in SUBCOMMANDS:
        parser = argparse.ArgumentParser()
        importlib.import_module(f"app.commands.{name}").add_arguments(parser)
        found.update(_words(name, parser))
    return found
