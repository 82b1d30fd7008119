# The size is given on the command line.
import sys

SIZE = int(sys.argv[1])


def hash(word):
    total = 0
    for letter in word:
        total = (total * 31 + ord(letter)) % 2**32
    return total % SIZE
