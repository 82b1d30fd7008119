"""Runs trials of a marked copy of a user's program. managed/protocol.ts describes what it reads and writes."""

import builtins
import collections
import json
import os
import random
import sys
import threading
import time
import zlib

from hashscope_console import Keyboard, Screen
from hashscope_guard import guard_writes
from hashscope_modules import Modules, member_of
from hashscope_objects import Objects
from hashscope_recording import Recording, locals_of

MOST_OUTPUT, OUTPUT_KEPT, MOST_MEMORY = 2**24, 2**16, 2**30
DEEPEST, STACK_BYTES, FRAMES_KEPT = 12_000, 2**28 - 2**12, 16
STEPS_TO_SEE_LOOP, TOUCHES_KEPT = 20_000, 6
CALLBACKS = {
    "hash": lambda key: zlib.crc32(str(key).encode()) >> 1,
    "compare": lambda first, second: (first > second) - (first < second),
    "equal": lambda first, second: first == second,
    "same": lambda given: given,
}

# The copy passes these at every statement, so they are globals: Python reaches nothing else as fast.
steps = watch_from = 0
watched = ()
last_indexed = trial = None


def step(mark):
    global steps
    steps += 1
    if steps > watch_from:
        trial.watch(mark, sys._getframe(1))
    return True


def each(mark, items):
    frame = sys._getframe(1)
    if trial.recording:
        return each_recorded(mark, items, frame)
    trial.count(mark, frame)
    return items


def each_recorded(mark, items, frame):
    trial.count(mark, frame)
    for item in items:
        yield item
        trial.count(mark, frame)


def at(holder, index):
    global last_indexed
    last_indexed = holder
    if watched and type(index) is int and any(holder is array for array in watched):
        trial.touches.setdefault(index + len(holder) if index < 0 else index)
    return index


class Stop(BaseException):
    """Ends a trial. It is raised again at each statement, so a bare `except` cannot keep the program going."""


class Trial:
    def __init__(self, plan, modules, order):
        self.plan, self.modules, self.order = plan, modules, order
        self.objects = Objects(modules.is_users)
        self.result = {"outcomes": []}
        self.held, self.places, self.depths = {}, collections.Counter(), {}
        self.lines = iter(plan["input"].splitlines(True))
        self.recording = self.until = self.outermost = None
        self.is_main_step = False
        self.total = self.output_size = 0

    def run(self):
        global watched
        watched, moves = (), self.order["moves"]
        random.seed(1)
        try:
            self.begin({"limit": 5_000_000})
            if not moves or moves[0]["do"] != "main":
                self.modules.load(False)
            if self.order["records"]:
                self.recording = Recording(self.modules, self.objects, self.held)
            self.run_moves()
        except SystemExit as error:
            self.seal("exited", status=error.code if isinstance(error.code, int) else int(error.code is not None))
        except MemoryError:
            self.seal("hoarding")
        except BaseException as error:
            self.seal("crashed", thrown=self.thrown_of(error))
        return self.result

    def seal(self, ending, **more):
        global watch_from
        if "ending" in self.result:
            return
        watch_from = -1
        places = list(self.places.items())
        self.result.update(self.exchange(), ending=ending, places=places, **more)
        if self.recording:
            self.recording.end()
            self.result.update(events=self.recording.events, isCut=self.recording.is_cut)

    def stop(self, ending, **more):
        self.seal(ending, **more)
        raise Stop

    def begin(self, move):
        global steps, watch_from
        self.move, self.printed, self.prompts, self.touches, self.used = move, [], [], {}, set()
        self.until, self.outermost = move.get("until"), None
        self.loop_from = max(move["limit"] // 2, move["limit"] - STEPS_TO_SEE_LOOP)
        steps = 0
        watch_from = -1 if move.get("isProfiled") or self.recording or self.until is not None else self.loop_from

    def run_moves(self):
        """It returns only for `main` to go on from its prompt."""
        outcomes = self.result["outcomes"]
        for move in self.order["moves"][len(outcomes):]:
            self.begin(move)
            if self.recording:
                self.recording.add("operation", len(outcomes))
            if move["do"] == "resume":
                self.is_main_step = True
                return
            self.answer(getattr(self, "do_" + move["do"])(move) or {})
            if self.total > self.order["budget"]:
                self.stop("tired")
        self.stop("done")

    def answer(self, outcome):
        if "ending" in self.result:
            raise Stop
        if self.recording:
            self.recording.tell_changes()
        if self.touches:
            outcome.update(touchCount=len(self.touches), touches=list(self.touches)[:TOUCHES_KEPT])
        if self.printed or self.order["promptDepth"] or self.prompts:
            outcome.update(self.exchange())
        outcome["steps"] = steps
        self.total += steps
        self.result["outcomes"].append(outcome)

    def exchange(self):
        told = {"printed": "".join(self.printed)[-OUTPUT_KEPT:], "prompts": self.prompts}
        if self.move.get("isProfiled") and self.order["promptDepth"]:
            told["path"] = list(self.places)
            self.places.clear()
        return told

    def do_call(self, move):
        try:
            result = self.given(move)
            if "keeps" in move:
                self.held[move["keeps"]] = result
            func = self.plan["functions"][move["call"]]
            if func["kind"] == "method" and result is not None and result is self.held.get(move["given"][0].get("held")):
                return {"result": {"is": "table", "values": []}}
            return {"result": self.objects.result_of(result)}
        except Exception as error:
            thrown = self.thrown_of(error)
            if thrown["kind"] != "rejection":
                raise
            return {"thrown": thrown}

    def do_hold(self, move):
        self.held[move["slot"]] = self.given(move["given"])

    def do_point(self, move):
        self.held[move["slot"]] = self.in_sight().get(move["name"])

    def do_fail(self, move):
        self.stop("crashed")

    def do_main(self, move):
        self.is_main_step = self.until is None
        sys.argv = [os.path.basename(self.modules.files[0]), *self.plan["arguments"]]
        self.modules.load(True)
        self.stop("exited")

    def do_look(self, move):
        running = self.running()
        values, rows = self.objects.read([self.modules.variables(), self.held, *(own for _, own in running)])
        own = [[mark, variables] for (mark, _), variables in zip(running, values[2:])]
        return rows is not None and {"look": {"rows": rows, "globals": values[0], "held": values[1], "locals": own}}

    def do_watch(self, move):
        global watched
        starts = self.in_sight()
        watched = [self.objects.follow(starts.get(path[0]), path[1:]) for path in move["paths"] if path]

    def in_sight(self):
        """Of several variables with one name, the outermost."""
        variables = {**self.modules.variables(), **self.held}
        for _, own in self.running():
            variables = {**own, **variables}
        return variables

    def given(self, given):
        if not isinstance(given, dict):
            return sys.intern(given) if type(given) is str and self.order.get("sharesKeys") else given
        if "held" in given:
            return self.held.get(given["held"])
        if "callback" in given:
            return CALLBACKS[given["callback"]]
        if "list" in given:
            return []
        func = self.plan["functions"][given["call"]]
        args = [self.given(argument) for argument in given["given"]]
        if func["kind"] == "method":
            member = member_of(args[0], func["name"])
            return member if func.get("isGetter") else member(*args[1:])
        names = [func.get("owner"), func["kind"] == "function" and func["name"]]
        return self.modules.named(func["file"], ".".join(filter(None, names)))(*args)

    def frames(self):
        """The user's, the innermost first."""
        frame = sys._getframe()
        while frame:
            if self.modules.mark_at(frame) is not None:
                yield frame
            frame = frame.f_back

    def running(self):
        marked = [(self.modules.function_mark(frame.f_code), frame) for frame in self.frames()]
        return [(mark, locals_of(frame)) for mark, frame in reversed(marked) if mark is not None]

    def count(self, mark, frame):
        global steps
        steps += 1
        if steps > watch_from:
            self.watch(mark, frame)

    def watch(self, mark, frame):
        if "ending" in self.result:
            raise Stop
        if steps > self.move["limit"]:
            self.stop("looping")
        if mark < 0:
            return
        if self.until is not None and self.modules.function_mark(frame.f_code) == self.until:
            self.take_over(frame)
        if self.recording:
            self.recording.step(mark, frame)
        if steps > self.loop_from:
            # A loop that never ends is in the outermost function that still runs; those that it calls do return.
            depth = self.depth_of(frame)
            if self.outermost is None or depth < self.outermost:
                self.outermost, self.places = depth, collections.Counter()
            if depth == self.outermost:
                self.places[mark] += 1
        elif self.move.get("isProfiled"):
            self.places[mark] += 1

    def depth_of(self, frame):
        unknown = []
        while frame and frame not in self.depths:
            unknown.append(frame)
            frame = frame.f_back
        depth = self.depths.get(frame, 0)
        for depth, inner in enumerate(reversed(unknown), depth + 1):
            self.depths[inner] = depth
        return depth

    def take_over(self, frame):
        """The rest of the trial runs from here, with what `main` has passed."""
        code = frame.f_code
        self.held.update(enumerate(frame.f_locals.get(name) for name in code.co_varnames[: code.co_argcount]))
        self.answer({"calledAt": self.modules.mark_at(frame.f_back) or 0})
        self.run_inside()

    def run_inside(self):
        """What a later move throws is not the paused program's to catch."""
        try:
            self.run_moves()
        except Exception as error:
            self.stop("crashed", thrown=self.thrown_of(error))

    def show(self, text):
        self.printed.append(text)
        self.output_size += len(text)
        if self.recording:
            self.recording.add("print", text)
        if self.output_size > MOST_OUTPUT:
            self.stop("flooding")

    def next_line(self):
        if "ending" in self.result:
            raise Stop
        line = next(self.lines, "") if self.order.get("isMain") else self.reply() + "\n"
        if not line:
            self.result["wantedInput"] = True
        if not line and not self.plan["input"]:
            self.stop("starved")
        if self.recording:
            self.recording.add("print", line)
        return line

    def reply(self):
        marks = [self.modules.mark_at(frame) for frame in self.frames()] or [-1]
        prompt = zlib.crc32(repr(marks[: self.order["promptDepth"]]).encode()) >> 2 | 256
        asks = "number" if marks[0] in self.plan["converting"] else "line"
        for is_new_step in (False, True):
            unused = [(place, *reply) for place, reply in enumerate(self.move.get("replies", ())) if place not in self.used]
            suiting = [place for place, to, _, _ in unused if to in (prompt, asks, 0)]
            spare = [place for place, _, _, is_spare in unused if is_spare and prompt != self.order["home"]]
            place = (suiting + spare + [-1])[0]
            self.prompts.append([prompt, asks, marks[0], len(set(marks)) < len(marks), place])
            if place >= 0:
                self.used.add(place)
                return self.move["replies"][place][1]
            if is_new_step or not self.is_main_step or not self.order["promptDepth"]:
                self.stop("starved", wantedInput=not self.order["promptDepth"])
            self.is_main_step = False
            self.answer({})
            self.run_inside()

    def thrown_of(self, error):
        marks, trace = [], error.__traceback__
        while trace:
            marks.append(self.modules.mark_at(trace.tb_frame, trace.tb_lineno))
            trace = trace.tb_next
        own = [mark for mark in reversed(marks) if mark is not None]
        said = str(error)[:200] if not isinstance(error, Stop) else ""
        text = type(error).__name__ + (said and ": " + said)
        return {"kind": self.kind_of(error, own, said), "text": text, "at": own[:FRAMES_KEPT]}

    def kind_of(self, error, marks, said):
        if isinstance(error, (RecursionError, ImportError)):
            return "recursion" if isinstance(error, RecursionError) else "missing"
        is_of_library = (
            isinstance(error, (KeyError, StopIteration))
            or type(error).__module__ in ("queue", "_queue")
            or isinstance(error, ValueError) and ("not in " in said or "empty" in said)
            or isinstance(error, IndexError) and ("empty" in said or "pop" not in said and is_empty(last_indexed))
        )
        if marks and (marks[0] in self.plan["throwing"] or is_of_library):
            return "rejection"
        if isinstance(error, AssertionError):
            return "assertion"
        return "null" if isinstance(error, (AttributeError, TypeError)) and said.startswith("'NoneType' object") else "error"


def is_empty(thing):
    return type(thing) in (list, collections.deque) and len(thing) == 0


def syntax_error_in(plan):
    for copy in plan["copies"]:
        try:
            with open(copy["file"], "rb") as source:
                compile(source.read(), copy["file"], "exec", dont_inherit=True)
        except SyntaxError as error:
            return {"file": copy["file"], "line": error.lineno or 1, "message": error.msg}


def serve(plan, orders, results):
    global trial
    unloadable = syntax_error_in(plan)
    try:
        modules = None if unloadable else Modules(plan)
    except SyntaxError as error:
        unloadable = {"message": error.msg}
    screen, keyboard = Screen(lambda text: trial.show(text)), Keyboard(lambda: trial.next_line())
    for line in orders:
        for order in json.loads(line):
            if unloadable:
                result = {"outcomes": [], "ending": "crashed", "syntaxError": unloadable}
            else:
                sys.stdin, sys.stdout, sys.stderr = keyboard, screen, screen
                sys.setrecursionlimit(DEEPEST)
                trial = Trial(plan, modules, order)
                result = trial.run()
            results.write(json.dumps(result, separators=(",", ":")) + "\n")
            results.flush()
    os._exit(0)


def limit_memory():
    try:
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY + STACK_BYTES,) * 2)
    except (ImportError, ValueError, OSError):
        pass


def main():
    with open(sys.argv[-1], encoding="utf-8") as file:
        plan = json.load(file)
    # Whatever the program does with the real streams, it must not come between Hashscope and this driver.
    orders, results = os.fdopen(os.dup(0), encoding="utf-8"), os.fdopen(os.dup(1), "w")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    vars(builtins).update(
        hashscope_step=step,
        hashscope_each=each,
        hashscope_at=at,
        hashscope_in=lambda holder, index: at(holder, index) if isinstance(holder, dict) else index,
        hashscope_record=lambda thing: trial.objects.mark_as_record(thing),
        hashscope_change=lambda: trial.order["change"],
    )
    # A menu clears the screen and pauses.
    os.system = time.sleep = lambda given: 0
    guard_writes()
    limit_memory()
    threading.stack_size(STACK_BYTES)
    thread = threading.Thread(target=serve, args=(plan, orders, results))
    thread.start()
    thread.join()


main()
