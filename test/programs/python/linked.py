class LinkedList:
    class Link:
        def __init__(self, item):
            self.item = item
            self.next = None

    def __init__(self):
        self.__head = None
        self.__tail = None
        self.__length = 0

    def append(self, item):
        link = LinkedList.Link(item)
        if self.__head is None:
            self.__head = link
        else:
            self.__tail.next = link
        self.__tail = link
        self.__length += 1

    def remove(self, item):
        before, link = None, self.__head
        while link is not None and link.item != item:
            before, link = link, link.next
        if link is None:
            raise ValueError("no such item")
        if before is None:
            self.__head = link.next
        else:
            before.next = link.next
        if link is self.__tail:
            self.__tail = before
        self.__length -= 1

    def reverse(self):
        before, link = None, self.__head
        self.__tail = link
        while link is not None:
            after = link.next
            link.next = before
            before, link = link, after
        self.__head = before

    def __iter__(self):
        link = self.__head
        while link is not None:
            yield link.item
            link = link.next

    def __len__(self):
        return self.__length
