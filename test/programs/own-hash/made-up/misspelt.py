# Faulty at any size: `totl` on line 10.
class Words:
    def __init__(self, size):
        self.size = size
        self.rows = [[] for _ in range(size)]

    def hash(self, word):
        total = 0
        for letter in word:
            total = totl * 31 + ord(letter)
        return total % self.size

    def add(self, word):
        self.rows[self.hash(word)].append(word)
