# It asks until it is given a number, and catches everything else.
while True:
    try:
        SIZE = int(input("Buckets: "))
        break
    except:
        print("That is no number.")


class Words:
    def hash(self, word):
        total = 0
        for letter in word:
            total = (total * 31 + ord(letter)) % 2**32
        return total % SIZE
