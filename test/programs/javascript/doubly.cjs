function List() {
  this.head = null;
  this.tail = null;
  this.length = 0;
}

List.prototype.push = function (value) {
  const node = { value, prev: this.tail, next: null };
  if (this.tail === null) {
    this.head = node;
  } else {
    this.tail.next = node;
  }
  this.tail = node;
  this.length++;
};

List.prototype.remove = function (value) {
  let node = this.head;
  while (node !== null && node.value !== value) {
    node = node.next;
  }
  if (node === null) return;
  if (node.prev === null) {
    this.head = node.next;
  } else {
    node.prev.next = node.next;
  }
  if (node.next === null) {
    this.tail = node.prev;
  } else {
    node.next.prev = node.prev;
  }
  this.length--;
};

List.prototype.size = function () {
  return this.length;
};

List.prototype.toArray = function () {
  const values = [];
  for (let node = this.head; node !== null; node = node.next) {
    values.push(node.value);
  }
  return values;
};

module.exports = List;
