class Pairs:
    def __init__(self, size):
        self.size = size
        self.buckets = [[] for _ in range(size)]

    def put(self, key, value):
        bucket = self.buckets[hash(key) % self.size]
        for pair in bucket:
            if pair[0] == key:
                pair[1] = value
                return
        bucket.append([key, value])

    def get(self, key):
        for known, value in self.buckets[hash(key) % self.size]:
            if known == key:
                return value
        return None

    def remove(self, key):
        bucket = self.buckets[hash(key) % self.size]
        for place, pair in enumerate(bucket):
            if pair[0] == key:
                bucket.pop(place)
                return
