import os

log = open(os.path.join(os.path.dirname(__file__), "results.txt"), "w")


def hash(key):
    value = 0
    for letter in key:
        value = (value * 31 + ord(letter)) % 2**32
    return value
