"""Reads a program's objects as rows. managed/protocol.ts describes them."""

import array
import collections
import enum
import math
import re
import types

LIST, DICTIONARY = "[]", "{}"
MOST_CELLS, MOST_ITEMS, LARGEST = 2_000_000, 100_000, 2**53 - 1
PLAIN = (type(None), bool, str)
SEQUENCES = (list, collections.deque, set, frozenset, array.array)
CODE = (type, types.ModuleType, types.FunctionType, types.BuiltinFunctionType, types.MethodType)
DESCRIPTORS = (property, staticmethod, classmethod, types.MemberDescriptorType)
MANGLED = re.compile(r"^_[A-Za-z]\w*?(?=__\w)")
NO_SCALAR = object()


def scalar_of(thing):
    if type(thing) in PLAIN:
        return thing
    if isinstance(thing, enum.Enum):
        return list(type(thing)).index(thing)
    if isinstance(thing, int):
        return int(thing) if abs(thing) <= LARGEST else thing & LARGEST
    if isinstance(thing, float):
        return None if math.isnan(thing) else max(-LARGEST, min(LARGEST, thing))
    if isinstance(thing, (bytes, bytearray)):
        return thing.decode("utf-8", "replace")
    return str(thing) if isinstance(thing, str) else NO_SCALAR


def is_data(name, thing):
    is_special = name.startswith("__") and name.endswith("__") or name == "_abc_impl"
    is_machinery = type(thing).__module__ in ("typing", "__future__", "hashscope_console", "_io")
    return not (is_special or is_machinery or isinstance(thing, CODE + DESCRIPTORS))


def element_of(cells, at):
    """An array from ctypes refuses to give an element that was never set."""
    try:
        return cells[at]
    except ValueError:
        return None


def contents_of(cell):
    """A closure's variable may not have been set yet."""
    try:
        return cell.cell_contents
    except ValueError:
        return None


class Objects:
    def __init__(self, is_users):
        self.is_users = is_users
        # Both keep their objects alive, so that no other is given the same id.
        self.numbers, self.records = {}, {}
        self.cells = 0

    def mark_as_record(self, thing):
        self.records[id(thing)] = thing
        return thing

    def parts_of(self, thing):
        """Its type, the names of its fields, and what it holds."""
        kind = type(thing)
        if self.is_users(kind) and not isinstance(thing, (list, dict, tuple)):
            slots = [name for base in kind.__mro__ for name, each in vars(base).items() if isinstance(each, types.MemberDescriptorType)]
            fields = {name: getattr(thing, name, None) for name in slots}
            fields.update(getattr(thing, "__dict__", {}))
            return kind.__name__, [MANGLED.sub("", name) if "__" in name else name for name in fields], list(fields.values())
        if isinstance(thing, dict):
            pairs = list(dict.items(thing))
            if id(thing) in self.records and all(isinstance(key, str) for key, _ in pairs):
                names = [key for key, _ in pairs]
                return "{%s}" % ", ".join(sorted(names)), names, [value for _, value in pairs]
            return DICTIONARY, [], [part for pair in pairs for part in pair]
        if isinstance(thing, tuple) and len(thing) <= 4 or id(thing) in self.records and 2 <= len(thing) <= 4:
            names = getattr(thing, "_fields", None)
            return kind.__name__ if names else "pair", list(names or map(str, range(len(thing)))), list(thing)
        if isinstance(thing, list):
            return LIST, [], list.copy(thing)
        if isinstance(thing, SEQUENCES + (tuple,)):
            return LIST, [], list(thing)
        if kind is types.FunctionType and thing.__closure__:
            return "closure", list(thing.__code__.co_freevars), [contents_of(cell) for cell in thing.__closure__]
        if hasattr(kind, "_length_"):
            return LIST, [], [element_of(thing, at) for at in range(len(thing))]
        if kind.__module__ == "queue" and hasattr(thing, "queue"):
            return LIST, [], list(thing.queue)
        return kind.__name__, [], []

    def read(self, groups):
        """Each group of variables as values, and the rows that they lead to. No rows, if there are too many."""
        pending, met = [], set()

        def value_of(thing):
            scalar = scalar_of(thing)
            if scalar is not NO_SCALAR:
                return scalar
            key = id(thing)
            if key not in met:
                met.add(key)
                pending.append(thing)
            return self.numbers.setdefault(key, ([len(self.numbers)], thing))[0]

        values = [{name: value_of(thing) for name, thing in group.items()} for group in groups]
        rows, start = [], self.cells
        for thing in pending:
            kind, names, parts = self.parts_of(thing)
            self.cells += len(parts) + 4
            if self.cells - start > MOST_CELLS:
                return values, None
            # An empty bucket is as good as none.
            is_list = kind == LIST
            cells = [None if part is None or is_list and type(part) is list and not part else value_of(part) for part in parts]
            rows.append([self.numbers[id(thing)][0][0], kind, names, cells])
        return values, rows

    def follow(self, thing, path):
        for part in path:
            _, names, parts = self.parts_of(thing)
            place = names.index(part) if part in names else part
            if not isinstance(place, int) or place >= len(parts):
                return None
            thing = parts[place]
        return thing

    def result_of(self, thing):
        scalar = scalar_of(thing)
        if scalar is not NO_SCALAR:
            return scalar
        if hasattr(thing, "__next__") or isinstance(thing, SEQUENCES + (dict, type({}.keys()), type({}.values()), type({}.items()))):
            items = [item for item, _ in zip(thing, range(MOST_ITEMS))]
            return {"is": "items", "values": [value for item in items for value in self.scalars_in(item)]}
        scalars = [scalar_of(part) for part in self.parts_of(thing)[2]]
        return {"is": "object", "values": [None if each is NO_SCALAR else each for each in scalars]}

    def scalars_in(self, item):
        parts = [item] if scalar_of(item) is not NO_SCALAR else self.parts_of(item)[2]
        return [each for each in map(scalar_of, parts) if each is not NO_SCALAR and each is not None]
