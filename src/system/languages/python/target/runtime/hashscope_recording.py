"""Tells a run line by line: before each, whatever has changed since the last."""

import sys

from hashscope_objects import is_data

# The second is the work of comparing the objects, and is a few seconds' worth.
MOST_STEPS, MOST_CELLS = 100_000, 6_000_000


def locals_of(frame):
    if frame.f_code.co_name == "<module>":
        return {}
    return {name: thing for name, thing in frame.f_locals.items() if is_data(name, thing)}


class Recording:
    def __init__(self, modules, objects, held):
        self.modules, self.objects, self.held = modules, objects, held
        self.events, self.told = [], {}
        self.frames = []
        self.steps, self.is_on, self.is_cut = 0, True, False
        sys.setprofile(self.on_call)

    def end(self):
        self.is_on = False
        sys.setprofile(None)

    def add(self, *event):
        if self.is_on:
            self.events.append(event)

    def on_call(self, frame, event, argument):
        mark = self.modules.function_mark(frame.f_code) if event in ("call", "return") else None
        if mark is not None and event == "call":
            self.frames.append(frame)
            self.told.pop("locals", None)
            self.add("enter", mark)
            self.tell_changes()
        elif mark is not None and self.frames:
            self.tell_changes()
            self.frames.pop()
            self.told.pop("locals", None)
            self.add("leave")

    def step(self, mark, frame):
        if not self.is_on or not self.frames or frame is not self.frames[-1]:
            return
        sys.setprofile(None)
        self.tell_changes()
        self.add("step", mark)
        self.steps += 1
        self.is_cut = self.steps >= MOST_STEPS or self.objects.cells > MOST_CELLS
        if self.is_cut:
            self.end()
        else:
            sys.setprofile(self.on_call)

    def tell_changes(self):
        if not self.is_on:
            return
        groups = [self.modules.variables(), self.held, *map(locals_of, self.frames)]
        values, rows = self.objects.read(groups)
        if rows is None:
            self.is_cut = True
            return self.end()
        news = [(row[0], "row", row) for row in rows]
        news += [(kind, kind, group) for kind, group in zip(("globals", "held", "locals"), values[:2] + values[2:][-1:])]
        for key, kind, content in news:
            if self.told.get(key) != content:
                self.told[key] = content
                self.add(kind, content)
