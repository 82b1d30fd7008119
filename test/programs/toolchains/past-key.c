unsigned hash(const char *key) {
  return key[0] * 676u + key[1] * 26u + key[2]; // here
}
