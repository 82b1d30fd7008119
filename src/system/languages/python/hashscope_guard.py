"""Sends a program's writes to the temporary folder.

A file outside it is copied in when it is first changed, and from then on the program reads that copy too.
"""

import io
import os
import sys

# The parameters of each function that name a file which it changes.
CHANGING = {
    **dict.fromkeys(["remove", "unlink", "rmdir", "mkdir", "truncate", "chmod", "chown", "utime", "mkfifo"], ["path"]),
    **dict.fromkeys(["rename", "replace", "link"], ["src", "dst"]),
    "symlink": [None, "dst"],
}
READING = ["stat", "lstat", "access", "listdir", "scandir", "chdir"]
WRITING_FLAGS = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC

root = None
# For each whole path that has been changed, its copy.
copies = {}
plain_open, plain_mkdir, plain_remove, plain_stat = io.open, os.mkdir, os.remove, os.stat
plain_listdir, plain_rmdir = os.listdir, os.rmdir


def quietly(function, path):
    try:
        return function(path)
    except OSError:
        return None


def is_folder(path):
    found = quietly(plain_stat, path)
    return found is not None and found.st_mode & 0o170000 == 0o040000


def make_folders(path):
    if not is_folder(path):
        make_folders(os.path.dirname(path))
        quietly(plain_mkdir, path)


def remove_all(path):
    quietly(plain_remove, path)
    if is_folder(path):
        for name in plain_listdir(path):
            remove_all(os.path.join(path, name))
        quietly(plain_rmdir, path)


def whole(path):
    return os.path.normcase(os.path.abspath(os.fsdecode(path))) if isinstance(path, (str, bytes, os.PathLike)) else None


def for_reading(path):
    name = whole(path) if copies else None
    # A folder's copy has only what was changed in it.
    return copies[name] if name in copies and not is_folder(name) else path


def for_changing(path):
    name = whole(path)
    if name is None or path in (os.devnull, "", ":memory:") or (name.startswith("/dev/") and "/shm/" not in name):
        return path
    if name not in copies:
        if (os.path.normcase(os.path.realpath(name)) + os.sep).startswith(root + os.sep):
            return path
        copies[name] = copy_in(name)
    return copies[name]


def copy_in(name):
    copy = os.path.join(root, "outside", name.replace(":", "_").lstrip(os.sep))
    # An earlier run may have left one.
    if not is_folder(name):
        remove_all(copy)
    make_folders(copy if is_folder(name) else os.path.dirname(copy))
    source = quietly(lambda path: plain_open(path, "rb"), name)
    if source:
        with source, plain_open(copy, "wb") as target:
            target.writelines(source)
    return copy


class Guarded:
    """Not a function, since a function that a class keeps would become its method."""

    def __init__(self, plain, parameters, changes):
        self.plain, self.parameters, self.changes = plain, parameters, changes
        self.__name__ = plain.__name__

    def __call__(self, *args, **named):
        is_change = self.changes(*args, **named)
        if is_change and any(value is not None for name, value in named.items() if name.endswith("dir_fd")):
            raise PermissionError("Hashscope cannot tell which file this would change")
        place = for_changing if is_change else for_reading
        args = list(args)
        for at, parameter in enumerate(self.parameters):
            if parameter in named:
                named[parameter] = place(named[parameter])
            elif parameter and at < len(args):
                args[at] = place(args[at])
        return self.plain(*args, **named)


def mode_changes(file=None, mode="r", *others, **named):
    return isinstance(mode, str) and any(letter in mode for letter in "wax+")


def flags_change(path=None, flags=0, *others, **named):
    return bool(flags & WRITING_FLAGS)


class GuardedFileIO(io.FileIO):
    def __init__(self, file, mode="r", *others, **named):
        super().__init__((for_changing if mode_changes(file, mode) else for_reading)(file), mode, *others, **named)


def guard_writes():
    """Call it once, before any of the user's code. The folder is HASHSCOPE_FOLDER, or else the working directory."""
    global root
    root = os.path.normcase(os.path.realpath(os.environ.get("HASHSCOPE_FOLDER", ".")))
    always, never = lambda *args, **named: True, lambda *args, **named: False
    guards = [
        Guarded(io.open, ["file"], mode_changes),
        Guarded(os.open, ["path"], flags_change),
        *(Guarded(getattr(os, name), paths, always) for name, paths in CHANGING.items() if hasattr(os, name)),
        *(Guarded(getattr(os, name), ["path"], never) for name in READING),
    ]
    try:
        import _sqlite3

        guards.append(Guarded(_sqlite3.connect, ["database"], always))
    except ImportError:
        pass
    by_identity = {id(guard.plain): guard for guard in guards}
    # A module that is loaded already may have taken these functions under names of its own.
    holders = [module for name, module in sys.modules.items() if name != __name__]
    holders.append(getattr(sys.modules.get("pathlib"), "_NormalAccessor", None))
    for holder in holders:
        for name, value in list(getattr(holder, "__dict__", {}).items()):
            if id(value) in by_identity:
                setattr(holder, name, by_identity[id(value)])
    io.FileIO = GuardedFileIO
