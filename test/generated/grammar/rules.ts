/**
 * A rule is JavaScript with holes, which are filled from left to right:
 *
 * | Hole        | Gives                                                                       |
 * | ----------- | --------------------------------------------------------------------------- |
 * | `<array>`   | any rule of that symbol, or a variable of that kind                         |
 * | `<$array>`  | a variable of that kind; without one the rule does not apply                |
 * | `<+array>`  | a new variable, which the statements after this rule see                    |
 * | `<:array>`  | a new variable, which the rest of this rule sees                            |
 * | `<~array>`  | a new variable, which the rest of this rule sees after its next `<in ...>`  |
 * | `<1>`       | again the first variable that this rule has made or chosen                  |
 * | `<in loop>` | nothing; the rest of the rule is in that place                              |
 * | `<if loop>` | nothing; the rule applies only in that place, or with `<unless loop>` not   |
 */
export type Rule = string | readonly [weight: number, text: string];

export interface Rules {
  /** The rules that are left when the program is deep or long enough. They have to lead to an end. */
  readonly small: readonly Rule[];
  readonly large?: readonly Rule[];
}

export type Grammar = Readonly<Record<string, Rules>>;
