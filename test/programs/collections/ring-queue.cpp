// A queue in a ring, of the size that its constructor is given.
class Queue {
  int *slots;
  int capacity, first, count;

public:
  explicit Queue(int size) {
    slots = new int[size];
    capacity = size;
    first = 0;
    count = 0;
  }
  ~Queue() { delete[] slots; }
  bool enqueue(int value) {
    if (count == capacity) return false;
    slots[(first + count) % capacity] = value;
    count++;
    return true;
  }
  void dequeue() {
    if (count == 0) return;
    first = (first + 1) % capacity;
    count--;
  }
  int front() const { return slots[first]; }
  int size() const { return count; }
};
