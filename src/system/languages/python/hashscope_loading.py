"""Loads a user's Python without its input. The name of this module must not be one that a user's could have."""

import ast
import builtins
import importlib.machinery
import inspect
import os
import runpy
import sys
import types

# More than a program that gives up by itself would ask.
MOST_UNANSWERED = 100

# For each name that a failed statement would have set, its error. "*" stands for what a failed import would have brought.
unset = {}
unanswered = 0
plain_input, plain_exec_module = input, importlib.machinery.SourceFileLoader.exec_module


class KeepsAsking(BaseException):
    """Ends a loop that would ask for ever, since no answer comes."""


def leave_loop(frame, event, argument):
    if event == "line":
        raise KeepsAsking("the program keeps asking for input")
    return leave_loop


def watched_input(*prompt):
    global unanswered
    try:
        return plain_input(*prompt)
    except EOFError:
        unanswered += 1
        if unanswered % MOST_UNANSWERED == 0:
            # A bare `except` would catch anything raised here, so the callers raise at the next line that they reach.
            sys.settrace(lambda *event: None)
            frame = sys._getframe(1)
            while frame and frame.f_globals is not globals():
                frame.f_trace, frame = leave_loop, frame.f_back
        raise


def cause_of(error):
    """A name may be missing because the statement that sets it has failed."""
    if not isinstance(error, NameError) or isinstance(error, UnboundLocalError):
        return error
    name = "".join(str(error).split("'")[1:2])
    return unset.get(name) or unset.get("*") or error


def names_set_by(statement):
    for node in ast.walk(statement):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.alias):
            yield (node.asname or node.name).split(".")[0]
        elif isinstance(node, (ast.ClassDef, ast.FunctionDef)):
            yield node.name


def run_statements(source, file, names):
    """Runs a file a statement at a time, since a script's own main program often fails without its input."""
    flags = 0
    for statement in ast.parse(source, file).body:
        code = compile(ast.Module([statement], []), file, "exec", flags)
        if isinstance(statement, ast.ImportFrom) and statement.module == "__future__":
            flags = code.co_flags & ~inspect.CO_NOFREE
        try:
            exec(code, names)
        except BaseException as error:
            unset.update(dict.fromkeys(names_set_by(statement), cause_of(error)))


def run_path(file, init_globals=None, run_name=None):
    """Takes the place of runpy's, with which an adapter loads the user's file."""
    module = types.ModuleType(run_name or "<run_path>")
    vars(module).update(init_globals or {}, __file__=os.fspath(file))
    sys.modules.setdefault(module.__name__, module)
    with open(file, "rb") as source:
        run_statements(source.read(), module.__file__, vars(module))
    return vars(module)


def exec_module(loader, module):
    """A module that asks for input as it is imported still gives its functions and classes."""
    before = unanswered
    try:
        plain_exec_module(loader, module)
    except BaseException:
        if unanswered == before:
            raise
        run_statements(loader.get_data(loader.path), loader.path, vars(module))


def forgive_missing_input():
    """From now on, also the files that the first one loads may ask for input."""
    builtins.input, runpy.run_path = watched_input, run_path
    importlib.machinery.SourceFileLoader.exec_module = exec_module
