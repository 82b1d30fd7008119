import java.util.AbstractMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

public class Probing<K, V> extends AbstractMap<K, V> implements Map<K, V> {
    private Object[] keys = new Object[8];
    private Object[] values = new Object[8];
    private int count;

    private int slotOf(Object key) {
        int slot = (key.hashCode() & 0x7fffffff) % keys.length;
        while (keys[slot] != null && !keys[slot].equals(key)) {
            slot = (slot + 1) % keys.length;
        }
        return slot;
    }

    private void grow() {
        Object[] oldKeys = keys, oldValues = values;
        keys = new Object[2 * oldKeys.length];
        values = new Object[keys.length];
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldKeys[i] == null) continue;
            int slot = slotOf(oldKeys[i]);
            keys[slot] = oldKeys[i];
            values[slot] = oldValues[i];
        }
    }

    @Override
    public V put(K key, V value) {
        if (2 * count >= keys.length) grow();
        int slot = slotOf(key);
        V old = (V) values[slot];
        if (keys[slot] == null) count++;
        keys[slot] = key;
        values[slot] = value;
        return old;
    }

    @Override
    public V get(Object key) {
        return (V) values[slotOf(key)];
    }

    @Override
    public boolean containsKey(Object key) {
        return keys[slotOf(key)] != null;
    }

    @Override
    public int size() {
        return count;
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        Set<Map.Entry<K, V>> entries = new HashSet<>();
        for (Object key : keys) if (key != null) entries.add(Map.entry((K) key, get(key)));
        return entries;
    }
}
