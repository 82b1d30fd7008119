import { Corpus } from '../../src/engine/keys/corpus';
import { readKeys } from '../../src/engine/keys/read';
import { textSource } from '../../src/engine/keys/source';
import { buildExhibit } from '../../src/engine/structures/build';
import { structures } from '../../src/engine/structures/registry';
import { execute, parseInstructions, play } from '../../src/engine/structures/script';

/** A structure of one text, or of several by name. `run` performs one line and checks the invariants. */
export async function exhibitOf(id, texts = '', options = {}) {
  const kind = structures.find((candidate) => candidate.id === id);
  const sources = Object.entries(typeof texts === 'string' ? { text: texts } : texts).map(([name, text]) =>
    textSource(name, text),
  );
  const corpus = kind.readsText ? new Corpus() : (await readKeys(sources, options)).corpus;
  const exhibit = await buildExhibit(kind, corpus, sources);
  const checked = (perform) => (line) => {
    try {
      return perform(parseInstructions(exhibit, line)[0]);
    } finally {
      exhibit.check();
    }
  };
  return { exhibit, run: checked(execute), play: checked((instruction) => play(exhibit, instruction)) };
}
