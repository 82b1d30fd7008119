import json
import sys
import time


def assign(table, keys):
    for key in keys:
        table[key] = 1
    return 0


def find(table, keys):
    total = 0
    for key in keys:
        total += table[key]
    return total


def delete(table, keys):
    for key in keys:
        del table[key]
    return len(table)


with open(sys.argv[2]) as file:
    text = file.read()
best = {}
for _ in range(15):
    table = {}
    best["check"] = 0
    for name, work in {"insert": assign, "find": find, "update": assign, "delete": delete}.items():
        # New strings each time: a string remembers its hash.
        keys = text.split()
        started = time.perf_counter()
        best["check"] += work(table, keys)
        best[name] = min(best.get(name, 1e9), 1000 * (time.perf_counter() - started))
print(json.dumps(best))
