// Slots that point at records, triangular probing with a marker for deleted keys, and a table that grows and shrinks.
#include <stdlib.h>
#include <string.h>
typedef struct { char *name; int score; } player;
typedef struct { player **slots; unsigned room, members, taken; } club;
static player left;
static unsigned mix(const char *name) {
  unsigned h = 2166136261u;
  while (*name) h = (h ^ (unsigned char)*name++) * 16777619u;
  return h;
}
club *club_open(void) {
  club *c = calloc(1, sizeof(club));
  c->room = 8;
  c->slots = calloc(c->room, sizeof(player *));
  return c;
}
static player **seat_of(const club *c, const char *name) {
  unsigned at = mix(name) % c->room, jump = 0;
  while (c->slots[at] != NULL) {
    if (c->slots[at] != &left && strcmp(c->slots[at]->name, name) == 0) break;
    at = (at + ++jump) % c->room;
  }
  return &c->slots[at];
}
static void reseat(club *c, unsigned room) {
  player **old = c->slots;
  unsigned before = c->room;
  c->room = room;
  c->slots = calloc(room, sizeof(player *));
  c->taken = c->members;
  for (unsigned i = 0; i < before; i++) {
    if (old[i] && old[i] != &left) *seat_of(c, old[i]->name) = old[i];
  }
  free(old);
}
void club_add(club *c, const char *name, int score) {
  if (2 * c->taken >= c->room) reseat(c, 4 * c->members > c->room ? 2 * c->room : c->room);
  player **seat = seat_of(c, name);
  if (*seat == NULL) {
    *seat = malloc(sizeof(player));
    (*seat)->name = strdup(name);
    c->members++;
    c->taken++;
  }
  (*seat)->score = score;
}
player *club_find(const club *c, const char *name) { return *seat_of(c, name); }
int club_remove(club *c, const char *name) {
  player **seat = seat_of(c, name);
  if (*seat == NULL) return 0;
  free((*seat)->name);
  free(*seat);
  *seat = &left;
  c->members--;
  if (c->room > 8 && 8 * c->members < c->room) reseat(c, c->room / 2);
  return 1;
}
unsigned club_size(const club *c) { return c->members; }
