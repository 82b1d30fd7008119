const SEED = Math.floor(Math.random() * 2 ** 32);

function hash(key) {
  let state = SEED;
  for (let at = 0; at < key.length; at++) state = Math.imul(state ^ key.charCodeAt(at), 16777619);
  return (state ^ (state >>> 15)) >>> 0;
}
