SIZE = 5
slots = [None] * SIZE
front = 0
count = 0


def enqueue(item):
    global count
    if count == SIZE:
        print("The queue is full")
        return
    slots[(front + count) % SIZE] = item
    count += 1


def dequeue():
    global front, count
    if count == 0:
        print("The queue is empty")
        return
    print("Took", slots[front])
    front = (front + 1) % SIZE
    count -= 1


def display():
    for place in range(count):
        print(slots[(front + place) % SIZE], end=" ")
    print()


while True:
    choice = int(input("1 add, 2 take, 3 show, 4 quit: "))
    if choice == 1:
        enqueue(int(input("Item: ")))
    elif choice == 2:
        dequeue()
    elif choice == 3:
        display()
    elif choice == 4:
        break
