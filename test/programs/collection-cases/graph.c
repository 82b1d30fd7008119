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

int roads_beyond(const Town *town) {
  int roads = 0;
  for (int i = 0; i < town->roads; i++) roads += town->leads_to[i]->roads;
  return roads;
}

int main(void) {
  capital = calloc(1, sizeof(Town));
  Town *port = calloc(1, sizeof(Town)), *mine = calloc(1, sizeof(Town));
  connect(capital, port);
  connect(port, mine);
  connect(mine, capital);
  return roads_beyond(capital) != 4;
}
