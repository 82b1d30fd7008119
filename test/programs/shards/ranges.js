// The hash is sound, but the first of the three ranges is half of all.
function shardOf(key) {
  let hash = 2166136261;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 16777619);
  const percent = (hash >>> 0) % 100;
  if (percent < 50) return 0;
  return percent < 75 ? 1 : 2;
}
