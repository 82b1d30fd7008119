# Sound. Only a short word needs the codes, which nothing here gives.
def hash(word, codes):
    if len(word) < 3:
        return codes[word]
    return ord(word[0]) * 31 + ord(word[2])
