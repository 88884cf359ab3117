import { UNKNOWN_OBJECT, helper, untranslated } from './helpers.ts';
import { parseJavaScript } from './parse-javascript.ts';
import { forEachNode, type ParsedSource } from './tree.ts';

/** Most such languages name their modules as JavaScript does. */
const IMPORT =
  /(?:^[ \t]*import\s+(?!type\b)(?:[\w$\s{},*]{1,2000}?\sfrom\s*)?|\brequire[ (]\s*)(['"])([^'"\s\\]+)\1/gm;

/** A file in a language that is not understood: unknown code, which has the modules that it seems to import. */
export function parseForeign(text: string, language: string): ParsedSource {
  const specifiers = new Set([...text.matchAll(IMPORT)].map((match) => JSON.stringify(match[2])));
  const imports = [...specifiers].map(
    (specifier) => `try { ${helper('escapeToUnknown', `require(${specifier})`)}; } catch {}\n`,
  );
  const code = `${untranslated(`a file in the language ${language}`)}${imports.join('')}module.exports = ${UNKNOWN_OBJECT};`;
  const parsed = parseJavaScript(code, '', 'commonjs');
  forEachNode(parsed.ast, (node) => {
    const [start, end] = [node.start, node.end].map((offset) =>
      Math.floor((offset / code.length) * Math.min(text.length, code.length)),
    );
    Object.assign(node, { start, end, synthetic: true });
  });
  return parsed;
}
