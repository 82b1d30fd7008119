"""Runs one routine of a harness in Python; own-hash/batch.ts describes the arguments and files."""

import array
import io
import json
import operator
import os
import signal
import struct
import sys
import time
import traceback
import types

from hashscope_guard import guard_writes
from hashscope_loading import cause_of, forgive_missing_input, run_statements

script_path, routine, keys_path, results_path, kind = sys.argv[1:6]
first, flush_every, size, own_size, seed, seconds = map(int, sys.argv[6:12])
with open(script_path, encoding="utf-8") as script_file:
    script = json.load(script_file)
path = script["file"]
# The program may change its working directory.
keys_path, results_path = os.path.abspath(keys_path), os.path.abspath(results_path)

MASK, LAST, SAME_AS_LAST = 1, 2, 4
FEW_KEYS, PROBE_ROUNDS, GROWTH_SIZE, TIMED_PASSES = 64, 6, 1000, 3

notes = open(results_path + ".notes", "w", encoding="utf-8", buffering=1)
keys, results = [], None
# Every record stays alive, as it would in a table, so that no two share an address.
records, previous = [], []
is_wide, is_signed = False, False
for_dict = os.environ.get("HASHSCOPE_PRESET") == "cpython-dict"
current, result, index, rounds = first - 1, None, 0, 0
unread_from = 0


def note(name, value):
    notes.write(f"{name} {value}\n")


def fail(error):
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path]
    is_syntax = isinstance(error, SyntaxError) and error.filename == path
    line = error.lineno if is_syntax else lines[-1] if lines else None
    message = f"{type(error).__name__}: {error.msg if is_syntax else error}"
    report = {"message": message, "line": line, "key": current if current >= first else None, "isFatal": is_syntax}
    note("error", json.dumps({field: value for field, value in report.items() if value is not None}))
    os._exit(1)


def whole(value):
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if not hasattr(value, "__index__"):
        raise TypeError(f"it returned {value!r:.40}, which is not an integer")
    return operator.index(value)


def rewind_input():
    global unread_from
    if current < first:
        unread_from = sys.stdin.tell()
    sys.stdin.seek(unread_from)


def hashscope_next():
    global current, result, index, rounds, is_signed
    if type(sys.stdin) is io.StringIO:
        rewind_input()
    if current >= first:
        if result is None and routine == "index":
            note("missed", current)
        value = whole(result or 0)
        if for_dict:
            widen()
        if for_dict and not -(2**63) <= value < 2**63:
            value = hash(value)
        if value < 0 and not is_signed:
            is_signed = True
            note("signed", 1)
        bits = value % 2**32 if -(2**31) <= value < 0 and not is_wide else value % 2**64
        results.write(struct.pack("<Qq", bits, max(-(2**63), min(2**63 - 1, whole(index)))))
        if current % flush_every == 0:
            results.flush()
    current, result, index, rounds = current + 1, None, 0, 0
    return current < len(keys)


def widen():
    """The results are those of hash(): signed, and of 64 bits."""
    global is_wide
    if not is_wide:
        note("width", 8)
    is_wide = True


def hashscope_hash(key):
    widen()
    return hash(key)


def hashscope_keep(record):
    records.append(record)
    return record


def hashscope_equal(key):
    has_equality = type(key).__eq__ is not object.__eq__
    hashscope_index(int(bool(previous and previous[0] == key)) if has_equality else -1)
    previous[:] = [key]


def hashscope_result(value):
    global result
    result = whole(value) if result is None and current >= first else result
    return value


def hashscope_index(value):
    global index
    index = value


def hashscope_divisor(value, flags):
    if not isinstance(value, int):
        return value if value is not None else size
    mask = flags & MASK
    if flags & LAST and current >= first and len(keys) <= FEW_KEYS:
        note("divisor", value + mask if value else 0)
    is_replaced = value == 0 or (own_size >= 0 and (flags & SAME_AS_LAST or value + mask == own_size))
    return size - mask if is_replaced else value


def hashscope_capacity(container):
    if isinstance(container, (list, tuple, array.array, bytearray)) or hasattr(container, "shape"):
        note("capacity", len(container))
        note("wraps", 1)


def hashscope_probe(slot):
    note("probe", f"{current} {whole(slot)}")


def hashscope_again():
    global rounds
    rounds += 1
    return rounds <= PROBE_ROUNDS


def is_growing():
    return routine.startswith("growth") and current >= first


FUNCTIONS = {
    **{name: value for name, value in globals().items() if name.startswith("hashscope_")},
    "hashscope_this_key": lambda: keys[current],
    "hashscope_length": lambda: 8 if isinstance(keys[current], (int, float)) else len(keys[current]),
    "hashscope_object": types.SimpleNamespace,
    "hashscope_size": lambda: size,
    "hashscope_seed": lambda: seed,
    "hashscope_blank": lambda: [[] for _ in range(size)],
    "hashscope_element": lambda values: values[min(max(rounds - 1, 0), len(values) - 1)] if values else 0,
    "hashscope_truth": lambda value: hashscope_index(int(bool(value))),
    "hashscope_count": lambda value: current if is_growing() else value,
    "hashscope_limit": lambda value: GROWTH_SIZE if is_growing() else value,
}


def load():
    guard_writes()
    forgive_missing_input()
    module = sys.modules["hashscope_module"] = types.ModuleType("hashscope_module")
    module.__file__ = path
    vars(module).update(FUNCTIONS)
    folder = os.path.dirname(path)
    sys.path[:0] = [folder, os.path.dirname(folder)]
    sys.argv = [path, *sys.argv[12:]]
    # A relative import needs to know the package.
    top, packages = folder, []
    while os.path.isfile(os.path.join(top, "__init__.py")) and os.path.dirname(top) != top:
        top, name = os.path.split(top)
        packages.insert(0, name)
    if packages:
        module.__package__ = ".".join(packages)
        sys.path.append(top)
    run_statements(script["source"], path, vars(module))
    for other in list(sys.modules.values()):
        if (getattr(other, "__dict__", {}).get("__file__") or "").startswith(os.path.dirname(folder) + os.sep):
            note("file", other.__file__)
    return vars(module)


def record_reader(letters):
    if all(letter in "iuf" for letter in letters):
        return struct.Struct("<" + letters.translate(str.maketrans("iuf", "qQd"))).unpack
    text = lambda cell: cell.decode("utf-8", "surrogatepass")
    number = lambda code: lambda cell: struct.unpack(code, cell)[0]
    readers = {"i": number("<q"), "u": number("<Q"), "f": number("<d"), "b": any, "t": text, "I": int, "F": float}
    readers["c"] = lambda cell: chr(readers["u"](cell))

    def read(raw):
        cells, at = [], 0
        for letter in letters:
            end = raw.index(0, at) if letter in "tIF" else at + 8
            cells.append(readers[letter](raw[at:end]))
            at = end + (letter in "tIF")
        return cells

    return read


def read_keys():
    with open(keys_path, "rb") as file:
        (count,) = struct.unpack("<i", file.read(4))
        offsets = array.array("i", file.read(4 * (count + 1)))
        arena = file.read()
    raws = [arena[offsets[key] : offsets[key + 1]] for key in range(count)]
    if script["form"] == "bytes":
        return raws, raws
    if kind.startswith("record:"):
        return list(map(record_reader(kind[7:]), raws)), raws
    if kind == "float":
        return [struct.unpack("<d", raw)[0] for raw in raws], raws
    if kind == "text":
        return [raw.decode("utf-8", "surrogatepass") for raw in raws], raws
    return [int.from_bytes(raw, "little", signed=kind == "signed") for raw in raws], raws


def timed_next(raws):
    """Goes through the keys several times, and through FNV-1a after each, and notes the best time of both."""
    for _ in range(TIMED_PASSES):
        global current
        started = time.perf_counter_ns()
        for current in range(len(keys)):
            yield True
        middle = time.perf_counter_ns()
        for raw in raws:
            value = 2166136261
            for byte in raw:
                value = (value ^ byte) * 16777619 & 0xFFFFFFFF
        note("time", f"{middle - started} {time.perf_counter_ns() - middle}")
    yield False


def main():
    global keys, results
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)
    typed = sys.stdin.read()
    if typed:
        sys.stdin = io.StringIO(typed)
    try:
        names = load()
        keys, raws = read_keys()
        if routine == "time":
            names.update(hashscope_next=timed_next(raws).__next__, hashscope_result=id, hashscope_index=id)
        results = open(results_path, "wb")
        results.write(bytes(4))
        results.flush()
        exec(script["routines"]["index" if routine == "time" else routine], names)
        results.close()
    except BaseException as error:
        fail(cause_of(error))
    os._exit(0)


main()
