# What it asks for is no size.
FACTOR = int(input("Multiplier: "))


def hash(word):
    total = 0
    for letter in word:
        total = (total * FACTOR + ord(letter)) % 2**32
    return total % 101
