// Sound. With a number for its weights it throws nothing, and gives 0 for every word.
export function hash(word, weights) {
  let total = 0;
  for (let place = 0; place < word.length; place++) {
    total = (total * 31 + word.charCodeAt(place) * weights[place % 4]) >>> 0;
  }
  return total;
}
