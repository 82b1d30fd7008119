package hashscope;

import java.util.*;

/** Makes the moves of one order. */
final class Trial {
  private static final int FRAMES_KEPT = 16, TOUCHES_KEPT = 6;
  /** It is thrown again at each statement, so a `catch` cannot keep the program going. */
  private static final Error STOP = new Error("The trial has ended.");

  final Map<String, Object> order, result = Json.of();
  final Set<Integer> touches = new LinkedHashSet<>();
  Map<String, Object> move;
  boolean isMainStep;
  private final Classes classes;
  private final Calls calls;
  private final Rows rows;
  private final Console console = new Console(this);
  private final List<Object> outcomes = new ArrayList<>();
  private final Map<Integer, Integer> places = new HashMap<>();
  /** By depth. */
  private final TreeMap<Integer, Map<String, Object>> locals = new TreeMap<>();
  private Recording recording;
  private Throwable failure;
  private List<Integer> failedAt;
  private boolean isEntering, isProfiled, isSealed;
  private long limit, total;
  private int outermost;

  Trial(Map<String, Object> order, Classes classes) {
    this.order = order;
    this.classes = classes;
    calls = new Calls(classes, Boolean.TRUE.equals(order.get("sharesKeys")));
    rows = new Rows(classes);
    Hooks.trial = this;
    Hooks.change = (int) Json.number(order.get("change"));
    Hooks.random = new Random(1);
    Hooks.watched = new Object[0];
    Hooks.depth = 0;
  }

  Map<String, Object> run() {
    try {
      begin(Json.of("limit", 50_000_000));
      classes.initialise();
      if (order.get("records").equals(true)) recording = new Recording(rows);
    } catch (Throwable error) {
      crash(error);
      return result;
    }
    try {
      runMoves();
    } catch (Error stop) {
      // It has been sealed.
    }
    return result;
  }

  /** `more` is names and values for the result. */
  Error stop(String ending, Object... more) {
    if (isSealed) return STOP;
    isSealed = true;
    Hooks.watchFrom = -1;
    List<Object> counts = new ArrayList<>();
    for (Map.Entry<Integer, Integer> place : places.entrySet()) counts.add(List.of(place.getKey(), place.getValue()));
    result.putAll(Json.of("outcomes", outcomes, "ending", ending, "places", counts));
    result.putAll(Json.of(more));
    tellExchange(result);
    if (recording != null) result.putAll(Json.of("events", recording.events, "isCut", recording.isCut));
    recording = null;
    return STOP;
  }

  private Error crash(Throwable error) {
    return error instanceof OutOfMemoryError ? stop("hoarding") : stop("crashed", "thrown", thrownOf(error));
  }

  private void begin(Map<String, Object> next) {
    move = next;
    limit = Json.number(move.get("limit"));
    isProfiled = Boolean.TRUE.equals(move.get("isProfiled"));
    outermost = Integer.MAX_VALUE;
    touches.clear();
    Hooks.steps = 0;
    Hooks.watchFrom = isProfiled || wantsVariables() ? -1 : limit / 2;
  }

  private boolean wantsVariables() {
    return recording != null && !recording.isCut || move.containsKey("until") || isMainStep && Json.number(order.get("promptDepth")) > 0;
  }

  /** It returns only for `main` to go on from its prompt. What a later move throws is not the paused program's to catch. */
  private void runMoves() {
    List<Object> moves = Json.list(order.get("moves"));
    try {
      while (outcomes.size() < moves.size()) {
        Map<String, Object> next = Json.map(moves.get(outcomes.size()));
        boolean resumes = next.get("do").equals("resume");
        isMainStep = resumes || next.get("do").equals("main") && !next.containsKey("until");
        begin(next);
        note("operation", outcomes.size());
        if (resumes) return;
        answer(perform());
        if (total > Json.number(order.get("budget"))) throw stop("tired");
      }
    } catch (Throwable error) {
      throw crash(error);
    }
    throw stop("done");
  }

  /** Ends a step of `main`, and makes the next moves from where that has got to. */
  void pause(Map<String, Object> outcome) {
    answer(outcome);
    runMoves();
  }

  private void answer(Map<String, Object> outcome) {
    if (isSealed) throw STOP;
    tellChanges();
    if (!touches.isEmpty())
      outcome.putAll(Json.of("touchCount", touches.size(), "touches", new ArrayList<>(touches).subList(0, Math.min(TOUCHES_KEPT, touches.size()))));
    outcome.put("steps", Hooks.steps);
    total += Hooks.steps;
    tellExchange(outcome);
    outcomes.add(outcome);
  }

  private void tellExchange(Map<String, Object> exchange) {
    console.tell(exchange);
    if (!isProfiled || Json.number(order.get("promptDepth")) == 0) return;
    exchange.put("path", new ArrayList<>(places.keySet()));
    places.clear();
  }

  private Map<String, Object> perform() throws Throwable {
    String slot = String.valueOf(move.get("slot"));
    switch ((String) move.get("do")) {
      case "call": return call();
      case "look": return look();
      case "hold": calls.held.put(slot, calls.evaluate(move.get("given"), Object.class)); break;
      case "point": calls.held.put(slot, inSight().get(move.get("name"))); break;
      case "watch": watch(Json.list(move.get("paths"))); break;
      case "main": calls.runMain(Json.list(Driver.plan.get("arguments"))); throw stop("exited");
      default: throw stop("crashed");
    }
    return Json.of();
  }

  private Map<String, Object> call() throws Throwable {
    try {
      Object given = calls.evaluate(move, Object.class);
      List<Object> args = Json.list(move.get("given"));
      boolean isMethod = Json.map(Json.list(Driver.plan.get("functions")).get((int) Json.number(move.get("call")))).get("kind").equals("method");
      boolean isOwn = given != null && isMethod && given == calls.held.get(String.valueOf(Json.map(args.get(0)).get("held")));
      if (move.containsKey("keeps")) calls.held.put(move.get("keeps").toString(), given);
      // What is kept is the structure itself, and going through that is an operation of its own.
      return Json.of("result", isOwn || given != null && move.containsKey("keeps") && given instanceof Iterable ? Json.of("is", "table", "values", List.of()) : rows.resultOf(given));
    } catch (Exception | Error error) {
      Map<String, Object> thrown = thrownOf(error);
      if (!thrown.get("kind").equals("rejection")) throw error;
      return Json.of("thrown", thrown);
    }
  }

  private Map<String, Object> look() {
    List<Object> values = rows.read(groups()), own = new ArrayList<>();
    for (int depth : locals.keySet()) own.add(List.of(Hooks.functions[depth], values.get(2 + own.size())));
    return rows.rows == null ? Json.of() : Json.of("look", Json.of("rows", rows.rows, "globals", values.get(0), "held", values.get(1), "locals", own));
  }

  private void watch(List<Object> paths) {
    Map<String, Object> starts = inSight();
    List<Object> arrays = new ArrayList<>();
    for (Object each : paths) {
      List<Object> path = Json.list(each);
      if (!path.isEmpty()) arrays.add(rows.follow(starts.get(path.get(0).toString()), path.subList(1, path.size())));
    }
    Hooks.watched = arrays.toArray();
  }

  /** Of several variables with one name, the outermost. */
  private Map<String, Object> inSight() {
    Map<String, Object> variables = new HashMap<>();
    for (Map<String, Object> group : groups()) group.forEach(variables::putIfAbsent);
    return variables;
  }

  private List<Map<String, Object>> groups() {
    List<Map<String, Object>> groups = new ArrayList<>(List.of(classes.variables(), calls.held));
    groups.addAll(locals.values());
    return groups;
  }

  void note(Object... event) {
    if (recording != null) recording.add(event);
  }

  private void tellChanges() {
    if (recording != null) recording.tellChanges(groups());
  }

  boolean watch(int mark) {
    if (isSealed || Hooks.steps > limit) throw stop("looping");
    // A loop that never ends is in the outermost method that still runs; those that it calls do return.
    boolean isLate = Hooks.steps > limit / 2;
    if (isLate && Hooks.depth < outermost) {
      outermost = Hooks.depth;
      places.clear();
    }
    if (mark >= 0 && (isLate ? Hooks.depth == outermost : isProfiled)) places.put(mark, places.getOrDefault(mark, 0) + 1);
    return Hooks.watchFrom < 0 && wantsVariables();
  }

  boolean enter() { return isEntering = wantsVariables(); }

  void record(String names, Object[] values) {
    Map<String, Object> variables = new LinkedHashMap<>();
    for (String name : values.length > 0 ? names.split(",") : new String[0]) variables.put(name, values[variables.size()]);
    locals.put(Hooks.depth, variables);
    int func = Hooks.functions[Hooks.depth];
    boolean wasEntering = isEntering;
    isEntering = false;
    if (wasEntering) note("enter", func);
    tellChanges();
    if (!wasEntering) note("step", Hooks.marks[Hooks.depth]);
    if (!wasEntering || Json.number(move.get("until")) != func) return;
    for (int at = 0; at < values.length; at++) calls.held.put(String.valueOf(at), values[at]);
    pause(Json.of("calledAt", Hooks.marks[Hooks.depth - 1]));
  }

  void leave() {
    tellChanges();
    note("leave");
    locals.remove(Hooks.depth);
  }

  void fail(Throwable error) {
    if (error != failure) failedAt = marks();
    failure = error;
  }

  /** Those of the running statements, the innermost first. */
  static List<Integer> marks() {
    List<Integer> marks = new ArrayList<>();
    for (int depth = Hooks.depth; depth > 0 && marks.size() < FRAMES_KEPT; depth--) marks.add(Hooks.marks[depth]);
    return marks;
  }

  private Map<String, Object> thrownOf(Throwable outer) {
    Throwable error = outer instanceof ExceptionInInitializerError ? outer.getCause() : outer;
    List<Integer> at = error == failure ? failedAt : List.of();
    // Java's own account of a null names what only the copy has.
    String said = error.getMessage() == null || error instanceof NullPointerException ? "" : ": " + error.getMessage();
    boolean isOfLibrary = error instanceof NoSuchElementException && !(error instanceof InputMismatchException)
        || error instanceof EmptyStackException
        || error.getClass() == IndexOutOfBoundsException.class && (said.endsWith("length 0") || said.endsWith("Size: 0"));
    boolean isRejection = error != STOP && !at.isEmpty() && (isOfLibrary || Json.list(Driver.plan.get("throwing")).contains((long) at.get(0)));
    String kind = error instanceof StackOverflowError ? "recursion"
        : isRejection ? "rejection"
        : error instanceof NullPointerException ? "null"
        : error instanceof NoClassDefFoundError ? "missing" : "error";
    return Json.of("kind", kind, "text", error.getClass().getSimpleName() + said, "at", at);
  }
}
