from pathlib import Path

Path(__file__).with_name("results.txt").write_text("started")


class Table:
    def __init__(self):
        self.rows = [[] for _ in range(101)]

    def row(self, key):
        return sum(map(ord, key)) % len(self.rows)

    def add(self, key):
        self.rows[self.row(key)] = [key]  # here

    def has(self, key):
        return key in self.rows[self.row(key)]
