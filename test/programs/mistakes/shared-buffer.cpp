#include <cstdio>
#include <cstring>
struct Label { char *text; Label *next; };
Label *labels;
int main() {
  char line[20];
  for (int number = 1; number <= 2; number++) {
    std::snprintf(line, sizeof line, "label %d", number);
    Label *label = new Label;
    label->text = line; // the line to change
    label->next = labels;
    labels = label;
  }
}
