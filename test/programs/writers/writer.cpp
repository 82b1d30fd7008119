#include <cassert>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>

static std::string own(const char *name) { return std::string(getenv("OWN_FOLDER")) + "/" + name; }

static std::string textOf(const char *name) {
  std::string text;
  std::ifstream(own(name)) >> text;
  return text;
}

static void changeFiles() {
  std::ofstream(own("replaced")) << "new";
  std::fstream extended;
  extended.open(own("extended").c_str(), std::ios::out | std::ios::app);
  extended << "new";
  extended.close();
  std::remove(own("removed").c_str());
  assert(textOf("replaced") == "new" && textOf("extended") == "oldnew" && textOf("removed") == "");
}

unsigned hash(const std::string &key) {
  static int calls;
  if (calls++ == 0) changeFiles();
  return key.size();
}

int main() { return hash("") != 0; }
