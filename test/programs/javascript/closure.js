const makeStack = () => {
  let top = null;
  let height = 0;
  return {
    push(value) {
      top = { value, below: top };
      height++;
    },
    pop() {
      if (top === null) throw new Error('The stack is empty.');
      const { value } = top;
      top = top.below;
      height--;
      return value;
    },
    size: () => height,
  };
};

const plates = makeStack();
plates.push(1);
console.log(plates.pop());
