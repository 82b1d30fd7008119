# Faulty at any size: line 3 reads past the end of a short word.
def hash(word, size):
    return (ord(word[0]) * 31 + ord(word[2])) % size
