# Sound. The weights are typed in, so Hashscope has none to pass.
class Words:
    def __init__(self, size=1009):
        self.size = size
        self.rows = [[] for _ in range(size)]

    def hash(self, word, weights):
        total = 0
        for place, letter in enumerate(word):
            total = total * 31 + ord(letter) * weights[place % len(weights)]
        return total % self.size

    def add(self, word, weights):
        self.rows[self.hash(word, weights)].append(word)


words = Words()
chosen = [int(part) for part in input("Weights: ").split()]
words.add(input("Word: "), chosen)
