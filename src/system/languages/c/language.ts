import type { Variable } from '../../../engine/program/program';
import type { Language } from '../language';
import { parserFor } from '../parser';
import { includeLine } from './includes';
import { CProject } from './project';
import { flavourOf, readAsCompiled, readAsWritten } from './reading';
import type { Supply } from './supplies';
import { openTarget } from './target/target';
import { toolsFor } from './tools';
import { readSourceBytes } from './wide-text';

export const c: Language = {
  names: ['C', 'C++'],
  extensions: /\.([chC]|cc|cpp|cxx|c\+\+|hh|hpp|hxx)$/,

  read: async (file, text) => readAsWritten(file, text, await flavourOf(file, text)),

  async open(request) {
    const { file, toolchain, folder } = request;
    const text = await readSourceBytes(file);
    const flavour = await flavourOf(file, text);
    const [{ compiler, driver }] = await Promise.all([
      toolsFor(flavour, toolchain, folder),
      parserFor(flavour),
    ]);
    const openWith = async (supplied: readonly Supply[]): Promise<CProject> => {
      const reading = await readAsCompiled(request, text, compiler, supplied);
      return new CProject(request, reading, driver, { supplied, openWith });
    };
    return openWith([]);
  },

  target: openTarget,

  adapter(file, { name, owner, isStatic, shortName, parameters }) {
    const isCpp = !/\.[ch]$/.test(file) || name.includes('::');
    const isKey = ({ holds }: Variable): boolean => /characters|string|bytes|opaque/.test(holds ?? '');
    const key = parameters.find(isKey);
    const named = parameters.map((parameter, at) => ({
      ...parameter,
      name: parameter.name.replace(/^(text|)$/, `argument${at + 1}`),
    }));
    const setUp = named.map(({ type, name: local }, at) => {
      if (parameters[at] !== key) return `  ${type} ${local} = {${isCpp ? '' : '0'}}; /* fill this in */\n`;
      return `  ${type} ${local} = (${type})text;\n`;
    });
    const callee = owner && !isStatic ? `${owner}().${shortName}` : name;
    const text = `/* Finish this so that it calls ${name} on one key, save it as a .${isCpp ? 'cpp' : 'c'} file, and test adapted_hash. */
${includeLine(file)}

unsigned long long adapted_hash(const char *text) {
${setUp.join('')}  return ${callee}(${named.map((parameter) => parameter.name).join(', ')});
}
`;
    return { editorLanguage: isCpp ? 'cpp' : 'c', text };
  },
};
