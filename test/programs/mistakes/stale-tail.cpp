class Line {
  struct Place { int ticket; Place *behind; };
  Place *first = nullptr, *last = nullptr;

public:
  void arrive(int ticket) {
    Place *place = new Place{ticket, nullptr};
    (last ? last->behind : first) = place;
    last = place;
  }
  int serve() {
    Place *place = first;
    int ticket = place->ticket;
    first = place->behind;
    delete place; // the line to change
    return ticket;
  }
};
