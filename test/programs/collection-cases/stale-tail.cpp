// A queue whose tail is left on the freed node when the last value is taken.
class Line {
  struct Person {
    int ticket;
    Person *behind;
  };
  Person *head = nullptr, *tail = nullptr;

public:
  void join(int ticket) {
    Person *person = new Person{ticket, nullptr};
    (tail ? tail->behind : head) = person;
    tail = person;
  }
  int serve() {
    if (head == nullptr) return -1;
    Person *person = head;
    int ticket = person->ticket;
    head = person->behind;
    delete person;
    return ticket;
  }
};
