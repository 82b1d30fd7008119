// A doubly linked list as a class template, with a tail and a count. Positions count from 0.
#include <iostream>
#include <stdexcept>

template <class T> class List {
  struct Node {
    T value;
    Node *prev, *next;
  };
  Node *head = nullptr, *tail = nullptr;
  int count = 0;

  void unlink(Node *node) {
    if (node->prev) {
      node->prev->next = node->next;
    } else {
      head = node->next;
    }
    if (node->next) {
      node->next->prev = node->prev;
    } else {
      tail = node->prev;
    }
    delete node;
    count--;
  }

public:
  ~List() {
    while (head) unlink(head);
  }
  void push_front(const T &value) {
    Node *node = new Node{value, nullptr, head};
    if (head) {
      head->prev = node;
    } else {
      tail = node;
    }
    head = node;
    count++;
  }
  void push_back(const T &value) {
    Node *node = new Node{value, tail, nullptr};
    if (tail) {
      tail->next = node;
    } else {
      head = node;
    }
    tail = node;
    count++;
  }
  T pop_back() {
    if (count == 0) throw std::out_of_range("the list is empty");
    T value = tail->value;
    unlink(tail);
    return value;
  }
  void erase_at(int index) {
    Node *node = head;
    for (int i = 0; i < index; i++) node = node->next;
    unlink(node);
  }
  int size() const { return count; }
  void print_backwards() const {
    for (Node *node = tail; node; node = node->prev) std::cout << node->value << ' ';
    std::cout << '\n';
  }
};
