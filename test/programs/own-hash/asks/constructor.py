# The table itself asks for its size.
class Words:
    def __init__(self):
        self.size = int(input("Buckets: "))
        self.rows = [[] for _ in range(self.size)]

    def hash(self, word):
        total = 0
        for letter in word:
            total = (total * 31 + ord(letter)) % 2**32
        return total % self.size

    def add(self, word):
        self.rows[self.hash(word)].append(word)
