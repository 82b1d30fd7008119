// Every word that Hashscope looks for in a user's identifiers. A name only orders what is tried or offered.

/** `maxHTTPLoad2` and `max_http_load_2` are both max, http, load and 2. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}
