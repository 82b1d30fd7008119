"""Calls the user's Python hash on each key; batch.ts describes the arguments and files."""

import array
import ast
import inspect
import json
import operator
import os
import signal
import struct
import sys
import traceback
import types

path, name, key_form, roles, modulus, kind, keys_path, results_path = sys.argv[1:9]
first, flush_every, size, seed, seconds = map(int, sys.argv[9:14])
# The largest multiple of the modulus that fits.
WRAP = 2**64 - 2**64 % (int(modulus) or 1)


def fail(error, key=None):
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path]
    line = error.lineno if isinstance(error, SyntaxError) else lines[-1] if lines else None
    message = f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"
    report = {"message": message, "line": line, "key": key}
    with open(results_path + ".error", "w") as file:
        json.dump({field: value for field, value in report.items() if value is not None}, file)
    os._exit(1)


def load():
    """Runs the file a statement at a time, since a script's own main program often fails without its input."""
    module = sys.modules["hashscope_subject"] = types.ModuleType("hashscope_subject")
    module.__file__ = path
    sys.path.insert(0, os.path.dirname(path))
    sys.argv = [path]
    with open(path, "rb") as file:
        statements = ast.parse(file.read(), path).body
    errors, flags = [], 0
    for statement in statements:
        code = compile(ast.Module([statement], []), path, "exec", flags)
        if isinstance(statement, ast.ImportFrom) and statement.module == "__future__":
            flags = code.co_flags & ~inspect.CO_NOFREE
        try:
            exec(code, vars(module))
        except BaseException as error:
            errors.append(error)
    owner, _, member = name.replace("()", "").rpartition(".")
    if not hasattr(module, owner or member) and errors:
        raise errors[0]
    if not owner:
        return getattr(module, member), errors
    owner = getattr(module, owner)
    needs_object = inspect.isfunction(inspect.getattr_static(owner, member))
    sizes = [size] if "()" in name else []
    return getattr(owner(*sizes) if needs_object else owner, member), errors


def convert(raw):
    if key_form == "bytes":
        return raw
    if kind == "text":
        return raw.decode("utf-8", "surrogatepass")
    return int.from_bytes(raw, "little", signed=kind == "signed")


def to_bits(value):
    if not hasattr(value, "__index__"):
        raise TypeError(f"it returned {value!r:.40}, which is not an integer")
    value = operator.index(value)
    if 0 <= value < 2**64:
        return value
    return value % 2**32 if modulus == "0" and -(2**31) <= value < 0 else value % WRAP


def main():
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)
    try:
        function, load_errors = load()
    except BaseException as error:
        fail(error)
    with open(keys_path, "rb") as file:
        (count,) = struct.unpack("<i", file.read(4))
        offsets = array.array("i", file.read(4 * (count + 1)))
        arena = file.read()

    role_names = roles.split(",")
    with open(results_path, "wb") as results:
        results.write(bytes(4))
        results.flush()
        for index in range(first, count):
            key = convert(arena[offsets[index] : offsets[index + 1]])
            values = {"key": key, "length": 8 if isinstance(key, int) else len(key), "size": size, "seed": seed}
            try:
                bits = to_bits(function(*[values[role] for role in role_names]))
            except BaseException as error:
                # A missing name is most likely the result of an import that failed.
                fail(load_errors[0] if load_errors and isinstance(error, NameError) else error, index)
            results.write(struct.pack("<Q", bits))
            if index % flush_every == 0:
                results.flush()
    os._exit(0)


main()
