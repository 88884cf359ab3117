import { ModelError, scanModelFile } from '../frontend/model-file.ts';
import type { ModelDeclaration, ModelObject } from '../frontend/model-objects.ts';

export interface ModelText {
  /** Relative to the package, with forward slashes. */
  readonly name: string;
  readonly text: string;
}

/** The hand-written built-ins of a set of model files, by name. */
export class ModelLibrary {
  readonly #declarations = new Map<string, ModelDeclaration[]>();
  /** The names declared with `global`. */
  readonly globals = new Set<string>();

  constructor(files: readonly ModelText[]) {
    for (const { name, text } of files) {
      for (const declaration of scanModelFile(name, text)) {
        this.#declarations.set(declaration.name, [...this.#declared(declaration.name), declaration]);
        if (declaration.kind === 'global') this.globals.add(declaration.name);
      }
    }
  }

  /** Every name, those of members included. This parses everything. */
  names(): string[] {
    const objects = [...this.#declarations.values()].flat().flatMap((declaration) => declaration.read());
    return [...new Set(objects.map((object) => object.name))];
  }

  /** Whether the top level of a file declares or extends the name. This parses nothing. */
  mentions(name: string): boolean {
    return this.#declarations.has(name);
  }

  /** What the files say about a built-in, in rising precedence: its definition, and then its extensions. */
  layers(name: string): ModelObject[] {
    const declarations = this.#declared(name);
    const definitions = declarations.filter(({ kind }) => kind !== 'extend');
    if (definitions.length > 1) {
      throw new ModelError(`${definitions[1].place()}: ${name} is already declared at ${definitions[0].place()}`);
    }
    const definition = definitions.length > 0 ? definitions[0].read()[0] : this.#member(name);
    const extensions = declarations.filter(({ kind }) => kind === 'extend').map((extension) => extension.read()[0]);
    return definition ? [definition, ...extensions] : extensions;
  }

  #declared(name: string): readonly ModelDeclaration[] {
    return this.#declarations.get(name) ?? [];
  }

  /** A member's name starts with that of the declaration that it is written in. */
  #member(name: string): ModelObject | undefined {
    const path = name.replace(/^[gs]et /, '');
    for (let dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
      const owners = this.#declared(path.slice(0, dot));
      const byPrecedence = owners.toSorted((a, b) => Number(a.kind === 'extend') - Number(b.kind === 'extend'));
      const member = byPrecedence.flatMap((owner) => owner.read()).findLast((object) => object.name === name);
      if (member) return member;
    }
    return undefined;
  }
}
