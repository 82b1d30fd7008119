package hashscope;

import java.lang.reflect.*;
import java.util.*;

/** Works out the arguments of a move, and calls the user's methods with them. */
final class Calls implements InvocationHandler {
  final Map<String, Object> held = new LinkedHashMap<>();
  private final Classes classes;
  private final boolean sharesKeys;
  private final Map<Object, Object> shared = new HashMap<>();

  Calls(Classes classes, boolean sharesKeys) {
    this.classes = classes;
    this.sharesKeys = sharesKeys;
  }

  Object evaluate(Object given, Class<?> type) throws Throwable {
    if (!(given instanceof Map)) {
      Object value = converted(given, type);
      if (sharesKeys) shared.putIfAbsent(value, value);
      return sharesKeys ? shared.get(value) : value;
    }
    Map<String, Object> own = Json.map(given);
    if (own.containsKey("held")) return held.get(own.get("held").toString());
    if (own.containsKey("callback")) return Proxy.newProxyInstance(classes, new Class<?>[] {type}, this);
    if (own.containsKey("list")) return type.isArray() ? Array.newInstance(type.getComponentType(), 0) : new ArrayList<>();
    Executable func = functionOf(own.get("call"));
    List<Object> rest = Json.list(own.get("given"));
    Object object = null;
    if (func instanceof Method && !Modifier.isStatic(func.getModifiers())) {
      object = evaluate(rest.get(0), Object.class);
      rest = rest.subList(1, rest.size());
    }
    Class<?>[] types = func.getParameterTypes();
    Object[] args = new Object[types.length];
    // An inner class is made with the object that it belongs to.
    int hidden = types.length - rest.size();
    for (int at = 0; at < args.length; at++) args[at] = at < hidden ? outerOf(types[at]) : evaluate(rest.get(at - hidden), types[at]);
    return run(func, object, args);
  }

  void runMain(List<Object> arguments) throws Throwable {
    Class<?> holder = classOf(Json.map(Driver.plan.get("main")));
    for (Method main : holder.getDeclaredMethods()) {
      if (!main.getName().equals("main")) continue;
      Object object = Modifier.isStatic(main.getModifiers()) ? null : run(holder.getDeclaredConstructor(), null);
      run(main, object, main.getParameterCount() == 0 ? new Object[0] : new Object[] {arguments.toArray(new String[0])});
      return;
    }
  }

  private static Object run(Executable func, Object object, Object... args) throws Throwable {
    func.setAccessible(true);
    try {
      return func instanceof Method ? ((Method) func).invoke(object, args) : ((Constructor<?>) func).newInstance(args);
    } catch (InvocationTargetException error) {
      throw error.getCause();
    }
  }

  private Object outerOf(Class<?> type) throws Throwable {
    for (Object each : held.values()) if (type.isInstance(each)) return each;
    return run(type.getDeclaredConstructor(), null);
  }

  private static Object converted(Object given, Class<?> type) {
    if (type == String.class) return given == null ? null : given.toString();
    if (type == boolean.class || type == Boolean.class) return Boolean.TRUE.equals(given);
    if (!(given instanceof Number) && !type.isPrimitive()) return given;
    Number number = given instanceof Number ? (Number) given : 0;
    if (type == long.class || type == Long.class) return number.longValue();
    if (type == double.class || type == Double.class) return number.doubleValue();
    if (type == float.class || type == Float.class) return number.floatValue();
    if (type == short.class || type == Short.class) return number.shortValue();
    if (type == byte.class || type == Byte.class) return number.byteValue();
    if (type == char.class || type == Character.class) return (char) number.intValue();
    return number.intValue();
  }

  private Class<?> classOf(Map<String, Object> func) throws ClassNotFoundException {
    String prefix = Driver.packages[(int) Json.number(func.get("file"))];
    return classes.loadClass(prefix + func.get("owner").toString().replace('.', '$'));
  }

  /** Among overloads, the one whose parameters' types are most like those that are written. */
  private Executable functionOf(Object id) throws ClassNotFoundException {
    if (classes.functions.containsKey(id)) return classes.functions.get(id);
    Map<String, Object> func = Json.map(Json.list(Driver.plan.get("functions")).get((int) Json.number(id)));
    Class<?> owner = classOf(func);
    boolean isMaker = func.get("kind").equals("constructor");
    int hidden = isMaker && owner.isMemberClass() && !Modifier.isStatic(owner.getModifiers()) ? 1 : 0, best = -1;
    List<Object> written = Json.list(func.get("types"));
    for (Executable each : isMaker ? owner.getDeclaredConstructors() : owner.getDeclaredMethods()) {
      if (each.isSynthetic() || each.getParameterCount() != written.size() + hidden || !(isMaker || each.getName().equals(func.get("name")))) continue;
      int alike = 0;
      for (int at = 0; at < written.size(); at++) {
        String name = String.valueOf(written.get(at)).replaceAll("<.*>|.*\\.", "");
        Class<?> type = each.getParameterTypes()[at + hidden];
        alike += name.equals(type.getSimpleName()) ? 2 : type.isPrimitive() || classes.isUsers(type) ? 0 : 1;
      }
      if (alike > best) classes.functions.put(id, each);
      best = Math.max(best, alike);
    }
    return classes.functions.get(id);
  }

  /** Stands for any function that is passed: a hash, a comparison or a test of equality. */
  @Override
  @SuppressWarnings("unchecked")
  public Object invoke(Object proxy, Method method, Object[] args) {
    if (args == null || method.getReturnType() == void.class) return null;
    if (args.length == 1) return args[0].hashCode() >>> 1;
    return method.getReturnType() == boolean.class ? (Object) args[0].equals(args[1]) : (Object) ((Comparable<Object>) args[0]).compareTo(args[1]);
  }
}
