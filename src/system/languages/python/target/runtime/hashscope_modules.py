"""Loads the marked copies of a user's files in place of the files themselves, afresh for each trial."""

import importlib.machinery
import os
import re
import sys
import types

from hashscope_objects import MANGLED, is_data

MARK = re.compile(r"hashscope_(?:step|each)\((\d+)")
FUNCTION_MARK = "hashscope function "


class Modules:
    def __init__(self, plan):
        self.files = [copy["file"] for copy in plan["copies"]]
        self.main_mark = plan.get("main", {}).get("mark")
        # For the name that each copy was compiled under, the mark of each of its lines.
        self.marks = {}
        self.definitions = [self.compile(copy["definitions"]) for copy in plan["copies"]]
        self.whole = next((self.compile(copy["whole"]) for copy in plan["copies"] if "whole" in copy), None)
        self.loaded = {}
        self.package = self.set_path(os.path.dirname(self.files[0]))
        sys.meta_path.insert(0, self)

    def compile(self, text):
        name, marks = "<copy %d>" % len(self.marks), [-1]
        for line in text.split("\n"):
            marks.append(int((MARK.findall(line) or marks)[-1]))
        self.marks[name] = marks
        return compile(text, name, "exec", dont_inherit=True)

    def set_path(self, folder):
        """Gives the package that the first file is in, which a relative import needs."""
        top, packages = folder, []
        while os.path.isfile(os.path.join(top, "__init__.py")) and os.path.dirname(top) != top:
            top, name = os.path.split(top)
            packages.insert(0, name)
        sys.path[:1] = [folder]
        sys.path += [os.path.dirname(folder), top]
        return ".".join(packages or [os.path.basename(folder)])

    def load(self, is_whole):
        for module in self.loaded.values():
            sys.modules.pop(module.__name__, None)
        self.loaded = {}
        module = types.ModuleType("__main__" if is_whole else "hashscope_checked")
        module.__package__ = self.package
        sys.modules[module.__name__] = module
        self.run(0, module, self.whole if is_whole else self.definitions[0])

    def run(self, place, module, code):
        # Whatever it writes beside itself is to land in the folder of the run.
        module.__file__ = os.path.abspath(os.path.basename(self.files[place]))
        self.loaded[place] = module
        exec(code, vars(module))

    def find_spec(self, name, path=None, target=None):
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        if not spec or not spec.origin or os.path.normpath(spec.origin) not in self.files:
            return None
        spec.loader = self
        return spec

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        place = self.files.index(os.path.normpath(module.__spec__.origin))
        self.run(place, module, self.definitions[place])

    def is_users(self, kind):
        return any(kind.__module__ == module.__name__ for module in self.loaded.values())

    def named(self, place, name):
        if place not in self.loaded:
            self.run(place, types.ModuleType("hashscope_checked_%d" % place), self.definitions[place])
        thing = self.loaded[place]
        for part in name.split("."):
            thing = member_of(thing, part)
        return thing

    def variables(self):
        """Those of the modules, and of their classes."""
        found = {}
        for module in self.loaded.values():
            for name, thing in vars(module).items():
                if is_data(name, thing):
                    found.setdefault(name, thing)
                elif isinstance(thing, type) and thing.__module__ == module.__name__ and not hasattr(thing, "__members__"):
                    own = vars(thing).items()
                    found.update(("%s.%s" % (name, MANGLED.sub("", field)), each) for field, each in own if is_data(field, each))
        return found

    def mark_at(self, frame, line=None):
        """Nothing, for a frame that is not the user's."""
        marks = self.marks.get(frame.f_code.co_filename)
        return marks and marks[line or frame.f_lineno]

    def function_mark(self, code):
        if code is self.whole:
            return self.main_mark
        first = code.co_consts[0] if code.co_consts else None
        return int(first[len(FUNCTION_MARK):]) if type(first) is str and first.startswith(FUNCTION_MARK) else None


def member_of(holder, name):
    """Python renames a member that begins with two underscores after its class."""
    if name.startswith("__") and not name.endswith("__") and not isinstance(holder, types.ModuleType):
        name = next((known for known in dir(holder) if known.endswith(name)), name)
    return getattr(holder, name)
