/** Recipe parameters as formulas in named variables: sums of products and quotients, such as "3.75 - theta". */
import { GranuloError } from '../errors.js';

/** A number, or a formula. */
export type RecipeQuantity = number | string;
export type Variables = Readonly<Record<string, number>>;

interface Factor {
  operand: number | string;
  divides: boolean;
}

export const VARIABLE_NAME = /^[A-Za-z][A-Za-z0-9]*$/;
const STEP = /\s*([-+*/]?)\s*(?:((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|([a-z][a-z0-9]*))\s*/iy;

/** The terms to add, each as its factors; null when the text is not a formula. */
function parse(text: string): Factor[][] | null {
  const terms: Factor[][] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < text.length;) {
    const match = STEP.exec(text);
    if (match === null) return null;
    const [, operator, digits, name] = match;
    const factor = { operand: name ?? Number(digits), divides: operator === '/' };
    const continuesTerm = operator === '*' || operator === '/';
    if (terms.length === 0 ? continuesTerm : operator === '') return null;
    if (continuesTerm) terms[terms.length - 1].push(factor);
    else terms.push([{ operand: operator === '-' ? -1 : 1, divides: false }, factor]);
  }
  return terms.length > 0 ? terms : null;
}

/** The variables that a quantity names; null when it is not a formula. */
export function variablesIn(quantity: RecipeQuantity): string[] | null {
  if (typeof quantity === 'number') return [];
  const operands = parse(quantity)?.flatMap((term) => term.map(({ operand }) => operand));
  return operands?.filter((operand) => typeof operand === 'string') ?? null;
}

export function evaluate(quantity: RecipeQuantity, variables: Variables): number {
  if (typeof quantity === 'number') return quantity;
  const terms = parse(quantity);
  if (terms === null)
    throw new GranuloError(`"${quantity}" is not a formula. Write one like "3.75 - theta".`);
  let total = 0;
  for (const term of terms) {
    let product = 1;
    for (const { operand, divides } of term) {
      if (typeof operand === 'string' && !Object.hasOwn(variables, operand)) {
        throw new GranuloError(`The formula "${quantity}" needs a value for ${operand}.`);
      }
      const value = typeof operand === 'number' ? operand : variables[operand];
      product = divides ? product / value : product * value;
    }
    total += product;
  }
  return total;
}
