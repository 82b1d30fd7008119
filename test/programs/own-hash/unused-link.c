// A cell has a link, but nothing follows it.
#define CELLS 16

struct cell {
  struct cell *next;
  const char *word;
};

static struct cell cells[CELLS];

static unsigned hash(const char *word) {
  unsigned h = 7;
  while (*word) h = h * 1000003 + (unsigned char)*word++;
  return h;
}

int main(void) {
  struct cell pear = {.next = 0, .word = "pear"};
  unsigned at = hash(pear.word) % CELLS;
  cells[at] = pear;
}
