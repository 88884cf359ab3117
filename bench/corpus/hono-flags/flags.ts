export interface Visitor {
  id: number;
  country?: string;
}

export const MATCHERS = {
  percentage: (visitor: Visitor, value: unknown) => visitor.id % 100 < Number(value),
  country: (visitor: Visitor, value: unknown) => visitor.country === value,
};

export interface Rule {
  kind: keyof typeof MATCHERS;
  value: unknown;
}

export class FlagStore {
  private readonly rules = new Map<string, Rule[]>();

  names() {
    return [...this.rules.keys()];
  }

  define(name: string, rules: Rule[]) {
    this.rules.set(name, rules);
  }

  remove(name: string) {
    this.rules.delete(name);
  }

  evaluate(name: string, visitor: Visitor) {
    return this.rules.get(name)?.every(({ kind, value }) => MATCHERS[kind](visitor, value));
  }
}
