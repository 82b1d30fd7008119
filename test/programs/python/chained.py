class Entry:
    def __init__(self, key, value, following):
        self.key = key
        self.value = value
        self.following = following


class Table:
    def __init__(self):
        self._buckets = [None] * 8
        self._count = 0

    def _index(self, key):
        code = 0
        for letter in key:
            code = (code * 31 + ord(letter)) % 1000003
        return code % len(self._buckets)

    def _entry(self, key):
        entry = self._buckets[self._index(key)]
        while entry is not None and entry.key != key:
            entry = entry.following
        return entry

    def _grow(self):
        old = self._buckets
        self._buckets = [None] * (2 * len(old))
        for entry in old:
            while entry is not None:
                index = self._index(entry.key)
                self._buckets[index] = Entry(entry.key, entry.value, self._buckets[index])
                entry = entry.following

    def __setitem__(self, key, value):
        entry = self._entry(key)
        if entry is not None:
            entry.value = value
            return
        if self._count >= len(self._buckets):
            self._grow()
        index = self._index(key)
        self._buckets[index] = Entry(key, value, self._buckets[index])
        self._count += 1

    def __getitem__(self, key):
        entry = self._entry(key)
        if entry is None:
            raise KeyError(key)
        return entry.value

    def __contains__(self, key):
        return self._entry(key) is not None

    def __delitem__(self, key):
        index = self._index(key)
        before, entry = None, self._buckets[index]
        while entry is not None and entry.key != key:
            before, entry = entry, entry.following
        if entry is None:
            raise KeyError(key)
        if before is None:
            self._buckets[index] = entry.following
        else:
            before.following = entry.following
        self._count -= 1

    def __len__(self):
        return self._count


if __name__ == "__main__":
    ages = Table()
    ages["ada"] = 36
    print(ages["ada"], "bob" in ages, len(ages))
