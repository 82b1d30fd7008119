class Heap:
    def __init__(self):
        self.items = []

    def push(self, item):
        self.items.append(item)
        at = len(self.items) - 1
        while at > 0 and self.items[at] < self.items[(at - 1) // 2]:
            self._swap(at, (at - 1) // 2)
            at = (at - 1) // 2

    def pop(self):
        if not self.items:
            raise IndexError("the heap is empty")
        self._swap(0, len(self.items) - 1)
        least = self.items.pop()
        at = 0
        while 2 * at + 1 < len(self.items):
            child = 2 * at + 1
            if child + 1 < len(self.items) and self.items[child + 1] < self.items[child]:
                child += 1
            if self.items[at] < self.items[child]:
                break
            self._swap(at, child)
            at = child
        return least

    def peek(self):
        return self.items[0]

    def _swap(self, first, second):
        self.items[first], self.items[second] = self.items[second], self.items[first]
