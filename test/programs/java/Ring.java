import java.util.NoSuchElementException;

public class Ring {
    private final int[] slots;
    private int front, count;

    public Ring(int capacity) {
        slots = new int[capacity];
    }

    public void enqueue(int item) {
        if (count == slots.length) throw new IllegalStateException("full");
        slots[(front + count) % slots.length] = item;
        count++;
    }

    public int dequeue() {
        if (count == 0) throw new NoSuchElementException("empty");
        int item = slots[front];
        front = (front + 1) % slots.length;
        count--;
        return item;
    }

    public boolean isEmpty() {
        return count == 0;
    }
}
