// A compact source file, as of JDK 25.
import module java.base;

List<String> seen = new ArrayList<>();

int hash(String key) {
  int h = 0;
  for (char c : key.toCharArray()) h = h * 31 + c;
  return h;
}

void main() {
  IO.println(hash("a"));
}
