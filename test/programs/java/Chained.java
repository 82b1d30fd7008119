package course.tables;

import java.util.Optional;

public class Chained<K, V> {
    private class Entry {
        final K key;
        V value;
        Entry next;

        Entry(K key, V value, Entry next) {
            this.key = key;
            this.value = value;
            this.next = next;
        }
    }

    private Object[] buckets = new Object[7];
    private int count;

    private int indexOf(K key) {
        return Math.floorMod(key.hashCode(), buckets.length);
    }

    private Entry entryOf(K key) {
        Entry entry = (Entry) buckets[indexOf(key)];
        while (entry != null && !entry.key.equals(key)) {
            entry = entry.next;
        }
        return entry;
    }

    private void link(K key, V value) {
        int index = indexOf(key);
        buckets[index] = new Entry(key, value, (Entry) buckets[index]);
    }

    private void grow() {
        Object[] old = buckets;
        buckets = new Object[2 * old.length + 1];
        for (int i = 0; i < old.length; i++) {
            for (Entry entry = (Entry) old[i]; entry != null; entry = entry.next) {
                link(entry.key, entry.value);
            }
        }
    }

    public void put(K key, V value) {
        Entry entry = entryOf(key);
        if (entry != null) {
            entry.value = value;
            return;
        }
        if (count >= buckets.length) grow();
        link(key, value);
        count++;
    }

    public Optional<V> get(K key) {
        Entry entry = entryOf(key);
        return entry == null ? Optional.empty() : Optional.of(entry.value);
    }

    public boolean remove(K key) {
        int index = indexOf(key);
        Entry before = null;
        for (Entry entry = (Entry) buckets[index]; entry != null; entry = entry.next) {
            if (entry.key.equals(key)) {
                if (before == null) {
                    buckets[index] = entry.next;
                } else {
                    before.next = entry.next;
                }
                count--;
                return true;
            }
            before = entry;
        }
        return false;
    }

    public int size() {
        return count;
    }
}
