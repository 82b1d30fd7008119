"""Inserts each line into a real dict (a leading ~ deletes), then prints its size and every key's index slot."""

import ctypes
import sys

table = {}
convert = int if len(sys.argv) > 1 else str
for line in sys.stdin.buffer.read().decode().split("\n")[:-1]:
    if line.startswith("~"):
        table.pop(convert(line[1:]), None)
    else:
        table[convert(line)] = None

# PyDictObject.ma_keys, then the fields of PyDictKeysObject, as in 3.11 and later.
keys = ctypes.c_void_p.from_address(id(table) + 32).value
log_size, log_index_bytes, kind = (ctypes.c_uint8 * 3).from_address(keys + 8)
width = {0: ctypes.c_int8, 1: ctypes.c_int16, 2: ctypes.c_int32}[log_index_bytes - log_size]
entries = keys + 32 + (1 << log_index_bytes)
entry_size, key_offset = (24, 8) if kind == 0 else (16, 0)

lines = [str(1 << log_size)]
for slot, entry in enumerate((width * (1 << log_size)).from_address(keys + 32)):
    if entry >= 0:
        lines.append(f"{slot}\t{ctypes.py_object.from_address(entries + entry * entry_size + key_offset).value}")
sys.stdout.buffer.write(("\n".join(lines) + "\n").encode())
