package hashscope;

import java.lang.reflect.*;
import java.util.*;

/** The user's classes. A trial has a set of its own if they have static variables, which another may have changed. */
final class Classes extends ClassLoader {
  private final Map<String, byte[]> code;
  private final Map<Class<?>, List<Field>> fields = new HashMap<>();
  private final Map<String, Field> statics = new LinkedHashMap<>();
  final Map<Object, Executable> functions = new HashMap<>();
  /** It has been loaded, and has no state. */
  boolean isReusable;

  Classes(Map<String, byte[]> code) {
    super(Classes.class.getClassLoader());
    this.code = code;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = code.get(name);
    if (bytes == null) throw new ClassNotFoundException(name);
    return defineClass(name, bytes, 0, bytes.length);
  }

  void initialise() throws ClassNotFoundException {
    if (isReusable) return;
    boolean hasState = false;
    for (String name : code.keySet()) {
      Class<?> type = Class.forName(name, true, this);
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) || field.isSynthetic() || type.isEnum()) continue;
        field.setAccessible(true);
        statics.put(type.getSimpleName() + "." + field.getName(), field);
        hasState |= !Modifier.isFinal(field.getModifiers()) || !(field.getType().isPrimitive() || field.getType() == String.class);
      }
    }
    isReusable = !hasState;
  }

  boolean isUsers(Class<?> type) { return type.getClassLoader() == this && !type.isSynthetic(); }

  List<Field> fieldsOf(Class<?> type) {
    if (!isUsers(type)) return List.of();
    if (!fields.containsKey(type)) {
      List<Field> own = new ArrayList<>(fieldsOf(type.getSuperclass()));
      for (Field field : type.getDeclaredFields())
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic() && field.trySetAccessible()) own.add(field);
      fields.put(type, own);
    }
    return fields.get(type);
  }

  Map<String, Object> variables() {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Map.Entry<String, Field> each : statics.entrySet()) values.put(each.getKey(), valueOf(each.getValue(), null));
    return values;
  }

  static Object valueOf(Field field, Object holder) {
    try {
      return field.get(holder);
    } catch (IllegalAccessException error) {
      throw new IllegalStateException(error);
    }
  }
}
