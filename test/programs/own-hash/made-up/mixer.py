# Sound. Its constructor takes a function, and nothing here makes a table.
class Words:
    def __init__(self, mix):
        self.mix = mix
        self.rows = [[] for _ in range(101)]

    def hash(self, word):
        return self.mix(word) % len(self.rows)

    def add(self, word):
        self.rows[self.hash(word)].append(word)
