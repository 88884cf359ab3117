import { SourceSyntaxError, type AnyNode, type ParsedSource } from '../tree.ts';
import { offerCallbacks, type Runtime } from './callbacks.ts';
import type { Generated } from './origins.ts';
import { keepApart, relocate, relocateRoughly } from './relocate.ts';
import type { Written } from './written.ts';

/** What a framework's compiler makes of a file. */
export interface Compiled {
  readonly generated: Generated;
  /** That of a file in the language of the generated code. */
  readonly ending: string;
  readonly written: Written;
  readonly runtime: Runtime;
  /** If the compiler did not get the file itself, what it got. */
  readonly preprocessed?: Generated;
  /** Gives the component's own functions, such as the one that renders, their places in the file. */
  readonly finish?: (program: AnyNode) => void;
}

/** The tree of the generated code, with the places of the source. */
export function parseCompiled(compiled: Compiled, parse: (code: string, ending: string) => ParsedSource): ParsedSource {
  const { generated, ending, written, runtime, preprocessed, finish } = compiled;
  let parsed: ParsedSource;
  try {
    parsed = parse(generated.code, ending);
  } catch (error) {
    if (!(error instanceof SourceSyntaxError)) throw error;
    const place = generated.roughly({ start: error.offset, end: error.offset });
    throw new SourceSyntaxError(error.message, (preprocessed?.roughly(place) ?? place).start);
  }
  const program = parsed.ast as unknown as AnyNode;
  relocate(program, generated, written);
  if (preprocessed) relocateRoughly(program, preprocessed);
  offerCallbacks(program, runtime);
  finish?.(program);
  const { length } = (preprocessed ?? generated).source;
  keepApart(program, length);
  Object.assign(program, { start: 0, end: length });
  return parsed;
}

export const blanked = (text: string): string => text.replace(/[^\r\n]/g, ' ');

/** A function that is declared at the top level, exported or not. */
export const declaredFunction = (
  program: AnyNode,
  matches: (name: string, statement: AnyNode) => boolean,
): AnyNode | undefined =>
  (program.body as AnyNode[])
    .map((statement) => [(statement.declaration ?? statement) as AnyNode, statement])
    .find(
      ([node, statement]) =>
        node.type === 'FunctionDeclaration' &&
        node.synthetic &&
        matches((node.id as AnyNode).name as string, statement),
    )?.[0];
