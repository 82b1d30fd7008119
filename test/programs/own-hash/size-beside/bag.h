typedef struct {
  int *cells;
  int room;
} Bag;

void bag_open(Bag *bag, int room);
int hash(int id, int room);
