"""Stands in for the keyboard and the screen."""

import io


class Screen(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, show):
        self.show = show

    def write(self, text):
        self.show(text)
        return len(text)

    def reconfigure(self, **options):
        pass


class Keyboard(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, next_line):
        self.next_line = next_line

    def readline(self, size=-1):
        return self.next_line()

    def read(self, size=-1):
        return "".join(iter(self.next_line, ""))

    def close(self):
        """`exit` closes it, and the next trial needs it again."""
