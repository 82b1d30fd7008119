// Sound, with globals that have the names of the C library's functions.
int ring[4], read, write;

struct Box {
  int *value = new int(3);
  ~Box() { delete value; }
};

int main() {
  Box box;
  ring[write++] = *box.value;
  return ring[read++] != 3;
}
