// A graph of towns. No contract fits it, and its main merely exits.
#include <stdlib.h>

typedef struct Town {
  int roads;
  struct Town *leads_to[3];
} Town;

Town *capital;

void connect(Town *from, Town *to) {
  from->leads_to[from->roads++] = to;
  to->leads_to[to->roads++] = from;
}

int main(void) {
  capital = calloc(1, sizeof(Town));
  Town *port = calloc(1, sizeof(Town)), *mine = calloc(1, sizeof(Town));
  connect(capital, port);
  connect(port, mine);
  connect(mine, capital);
}
