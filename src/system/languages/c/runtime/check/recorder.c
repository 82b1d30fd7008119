/* Writes down a run line by line, as changes. Only a copy from ../../study/instrument.ts calls this, and
 * ../../study/read-recording.ts reads the file: four doubles for each note, and for some of them bytes. */

enum { STEP, ENTER, LEAVE, LOCAL, WRITE, READ, MADE, UNMADE, PRINTED, TYPED, OPERATION, GLOBAL };
enum { ONLY_UNSET = 1, EVERYTHING = 2 };
/* How a place is used, as instrument.ts says. */
enum { IS_USED = 1, IS_READ = 2, IS_WRITTEN = 4 };
enum { MOST_MOMENTS = 100000, MOST_LOCALS = 4096, MOST_PENDING = 4096, MOST_MIRRORED = 4096, HEAP_MIRRORED = 1 << 16, LOCALS_COMPARED = 64, MOST_PRINTED = 1 << 16 };
#define MOST_NOTED ((size_t)1 << 26)

/* A change that no hook has announced is found by comparing memory with a copy of it. */
typedef struct { uintptr_t start; size_t size; char *copy; double id; int depth; } Mirror;
static Mirror locals[MOST_LOCALS], *global_mirrors;
static struct { uintptr_t start; size_t size; int depth; } written[MOST_PENDING];
static char heap_copy[HEAP_MIRRORED];
static int local_count, written_count, call_depth, call_sites[MOST_LOCALS], is_recording;
static size_t mirrored_globals, noted_bytes;
static double moments;
static off_t printed_upto;
static FILE *notes;

int hashscope_change;

static void note(double kind, double first, double second, const void *bytes, size_t size) {
  const double header[] = {kind, first, second, (double)size};
  if (!is_recording) return;
  fwrite(header, sizeof header, 1, notes);
  if (size > 0) fwrite(bytes, size, 1, notes);
  noted_bytes += sizeof header + size;
}

static void note_memory(uintptr_t start, size_t size) {
  static const char zeros[CHUNK] = {0};
  for (size_t part; size > 0; start += part, size -= part) {
    part = size < CHUNK ? size : CHUNK;
    if (part < CHUNK || memcmp((void *)start, zeros, CHUNK) != 0) note(WRITE, (double)start, 0, (void *)start, part);
  }
}

static void note_differences(uintptr_t start, char *copy, size_t size) {
  if (!copy || memcmp((void *)start, copy, size) == 0) return;
  for (size_t at = 0; at < size; at += 4) {
    size_t end = at;
    while (end < size && memcmp((char *)start + end, copy + end, size - end < 4 ? size - end : 4) != 0) end += 4;
    if (end > at) note(WRITE, (double)(start + at), 0, (char *)start + at, (end < size ? end : size) - at);
    at = end;
  }
  memcpy(copy, (void *)start, size);
}

static void note_output(void) {
  char text[CHUNK];
  if (!is_recording || ftell(stdout) <= printed_upto) return;
  fflush(stdout);
  lseek(output, printed_upto, SEEK_SET);
  /* One line may print a gigabyte, from a string that is rubbish. */
  ssize_t length;
  for (int part = 0; part < MOST_PRINTED / CHUNK && (length = read(output, text, sizeof text)) > 0; part++) note(PRINTED, 0, 0, text, (size_t)length);
  printed_upto = lseek(output, 0, SEEK_END);
}

/* A write that a caller has announced may wait for the result of the call that is running. */
static void note_changes(void) {
  if (!is_recording) return;
  for (; written_count > 0 && written[written_count - 1].depth >= call_depth; written_count--)
    if (has_shadow(written[written_count - 1].start) && !first_forbidden(written[written_count - 1].start, written[written_count - 1].size))
      note_memory(written[written_count - 1].start, written[written_count - 1].size);
  for (int at = local_count - 1; at >= 0 && at >= local_count - LOCALS_COMPARED; at--) note_differences(locals[at].start, locals[at].copy, locals[at].size);
  for (size_t at = 0; at < mirrored_globals; at++) note_differences(global_mirrors[at].start, global_mirrors[at].copy, global_mirrors[at].size);
  note_differences(heap_start, heap_copy, arena_top - heap_start < HEAP_MIRRORED ? arena_top - heap_start : HEAP_MIRRORED);
  note_output();
}

static char *copy_of_memory(uintptr_t start, size_t size) { return size > MOST_MIRRORED ? NULL : (char *)memcpy(malloc(size + 1), (void *)start, size); }

static void note_write(uintptr_t start, size_t size) {
  if (!is_recording || written_count == MOST_PENDING) return;
  written[written_count].start = start;
  written[written_count].size = size;
  written[written_count++].depth = call_depth;
}

static void note_local(const Mirror *local) {
  note(LOCAL, local->id, (double)local->start, NULL, 0);
  note(WRITE, (double)local->start, (double)local->size, (void *)local->start, local->size);
}

/* `fill` is the byte that it is full of. The runtime fills what it lends, so that is noted as a write. */
static void note_block(uintptr_t start, size_t size, int fill, int is_lent) {
  const double details[] = {(double)fill, (double)is_lent};
  note(MADE, (double)start, (double)size, details, sizeof details);
  if (is_recording && start - heap_start < HEAP_MIRRORED)
    memset(heap_copy + (start - heap_start), fill, heap_start + HEAP_MIRRORED - start < size ? heap_start + HEAP_MIRRORED - start : size);
  if (is_lent && size <= MOST_MIRRORED) note_write(start, size);
}

static void note_freed(uintptr_t start) {
  note_changes();
  note(UNMADE, (double)start, 0, NULL, 0);
}

static void note_typed(const char *text, size_t length) {
  note_output();
  note(TYPED, 0, 0, text, length);
}

static void note_operation(void) {
  note_changes();
  note(OPERATION, (double)(step - (const Step *)(trial + 1)), 0, NULL, 0);
}

/* With all that there is so far, since the start of a long run is left out. */
static void begin_recording(void) {
  notes = fopen(path_of("recording"), "wb");
  is_recording = 1;
  global_mirrors = (Mirror *)calloc(global_count + 1, sizeof *global_mirrors);
  note(GLOBAL, (double)(uintptr_t)&hashscope_anchor, 0, NULL, 0);
  for (size_t at = 0; at < global_count; at++) {
    const Mirror mirror = {globals[at].start, globals[at].size, copy_of_memory(globals[at].start, globals[at].size), 0, 0};
    note(GLOBAL, (double)mirror.start, (double)mirror.size, NULL, 0);
    note_memory(mirror.start, mirror.size);
    if (mirror.copy && !(globals[at].name && (*globals[at].name == '*' || !strncmp(globals[at].name, "hashscope_", 10)))) global_mirrors[mirrored_globals++] = mirror;
  }
  for (size_t at = 0; at < block_count && noted_bytes < MOST_NOTED / 2; at++) {
    note_block((uintptr_t)blocks[at].start, blocks[at].size, 0, blocks[at].maker == BY_US);
    if (blocks[at].is_freed) note(UNMADE, (double)blocks[at].start, 0, NULL, 0);
    else note_memory((uintptr_t)blocks[at].start, blocks[at].size);
  }
  note_operation();
  for (int depth = 1, at = 0; depth <= call_depth && depth < MOST_LOCALS; depth++) {
    note(ENTER, call_sites[depth], 0, NULL, 0);
    for (; at < local_count && locals[at].depth == depth; at++) note_local(locals + at);
  }
  printed_upto = ftell(stdout);
}

static void end_recording(void) {
  note_changes();
  if (notes) fflush(notes);
  if (trial->records == EVERYTHING) emit("{\"moments\":%.0f,\"isWhole\":%d},", moments, is_recording);
}

static void begin_moment(int kind, int site) {
  if (trial->records != EVERYTHING) return;
  if (!notes && moments >= trial->unrecorded) begin_recording();
  note_changes();
  if (++moments > trial->unrecorded + MOST_MOMENTS || noted_bytes > MOST_NOTED) is_recording = 0;
  note(kind, site, 0, NULL, 0);
}

void hashscope_step(int site) { begin_moment(STEP, site); }

int hashscope_enter_function(int site) {
  begin_moment(ENTER, site);
  if (++call_depth < MOST_LOCALS) call_sites[call_depth] = site;
  return 0;
}

void hashscope_leave_function(int *unused) {
  begin_moment(LEAVE, 0);
  for (; local_count > 0 && locals[local_count - 1].depth >= call_depth; local_count--) free(locals[local_count - 1].copy);
  call_depth--;
}

/* `id` is a static pointer of the variable's type, by which the compiler describes it. */
void hashscope_variable(const void *id, const void *start, size_t size) {
  const Mirror local = {(uintptr_t)start, size, NULL, offset_of(id), call_depth};
  int at = local_count - 1;
  if (trial->records != EVERYTHING || local_count == MOST_LOCALS || size > MOST_NOTED / 64) return;
  while (at >= 0 && locals[at].depth == call_depth && locals[at].id != local.id) at--;
  if (at >= 0 && locals[at].depth == call_depth) free(locals[at].copy);
  else at = local_count++;
  locals[at] = local;
  locals[at].copy = copy_of_memory(local.start, size);
  note_local(locals + at);
}

/* The allocator's byte, and those with which gcc and clang fill a local. */
static int is_never_set(const unsigned char *bytes, size_t size) {
  int is_filler = bytes[0] == NEVER_SET || bytes[0] == 0xfe || bytes[0] == 0xaa;
  return size >= 4 && is_filler && memcmp(bytes, bytes + 1, size - 1) == 0;
}

void *hashscope_place(int site, int use, const volatile void *place, size_t size, int is_scalar) {
  static int has_told;
  uintptr_t address = (uintptr_t)place;
  int is_readable = is_scalar && size <= 8 && has_shadow(address) && !first_forbidden(address, size);
  if (!trial->records) return (void *)place;
  if (is_readable && use & IS_USED && is_never_set((const unsigned char *)place, size) && !has_told++) emit("{\"isUnsetUsed\":1},");
  if (is_readable || !is_scalar || use & IS_WRITTEN) note(READ, site, (double)address, (const void *)place, is_readable && use & IS_READ ? size : 0);
  if (use & IS_WRITTEN) note_write(address, size);
  return (void *)place;
}
