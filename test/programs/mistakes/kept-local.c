struct link { int value; struct link *rest; } *all;
void remember(int value) {
  struct link made = {value, all};
  all = &made; // the line to change
}
int main(void) {
  remember(4);
  return all->value;
}
