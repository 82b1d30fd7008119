# The size is typed in, and reaches the table inside a dictionary.
class Words:
    def __init__(self, settings):
        self.size = settings["size"]
        self.rows = [[] for _ in range(self.size)]

    def hash(self, word):
        total = 0
        for letter in word:
            total = (total * 31 + ord(letter)) % 2**32
        return total % self.size

    def add(self, word):
        self.rows[self.hash(word)].append(word)


count = int(input("Buckets: "))
words = Words({"size": count})
words.add("cat")
