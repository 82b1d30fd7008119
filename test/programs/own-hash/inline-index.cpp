// Linear probing, with no function of its own for the hash.
class Ids {
  int *cells, room;

public:
  Ids(int size) : cells(new int[size]()), room(size) {}

  bool insert(int id) {
    for (int tried = 0; tried < room; tried++) {
      int at = (id + tried) % room;
      if (!cells[at]) {
        cells[at] = id;
        return true;
      }
    }
    return false;
  }
};

int main() {
  Ids ids(809);
  ids.insert(5);
}
