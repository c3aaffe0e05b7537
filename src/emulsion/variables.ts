/** The variables of a recipe: which it uses, the values that each may take, and draws of them. */
import type { Random } from '../numeric/random.js';
import { type RecipeQuantity, type Variables, variablesIn } from './formula.js';
import type { GenerateSettings, Variable } from './recipe.js';

/** Every parameter of a recipe that may be a formula, with its place in the `generate` stage. */
export function quantitiesOf(
  recipe: GenerateSettings,
): { path: (string | number)[]; quantity: RecipeQuantity }[] {
  const found: { path: (string | number)[]; quantity: RecipeQuantity }[] = [];
  const add = (path: (string | number)[], group: Record<string, RecipeQuantity | undefined>): void => {
    for (const [key, quantity] of Object.entries(group)) {
      if (quantity !== undefined && key !== 'law') found.push({ path: [...path, key], quantity });
    }
  };
  const { grainCount, rotation, touching, magnification } = recipe;
  add([], { grainCount, rotation, touching, magnification });
  add(['grey'], recipe.grey ?? {});
  recipe.classes.forEach(({ grainCount, grains }, c) => {
    add(['classes', c], { grainCount });
    grains.forEach(({ share, aspect, cut, size }, g) => {
      add(['classes', c, 'grains', g], { share, aspect, cut });
      add(['classes', c, 'grains', g, 'size'], size);
    });
  });
  return found;
}

/** The state variables that some formula of the recipe names. The others have no effect. */
export function stateVariablesOf(recipe: GenerateSettings): [name: string, variable: Variable][] {
  const used = new Set(quantitiesOf(recipe).flatMap(({ quantity }) => variablesIn(quantity) ?? []));
  return Object.entries(recipe.state).filter(
    ([name]) => used.has(name) && !Object.hasOwn(recipe.perImage, name),
  );
}

/** `steps` even steps from `from` to `to`, both included. */
export function evenSteps(from: number, to: number, steps: number): number[] {
  return Array.from({ length: steps }, (_, i) => from + ((to - from) * i) / (steps - 1));
}

/** The equally likely values of a variable; null for a continuous range. */
export function valuesOf(variable: Variable): readonly number[] | null {
  if (typeof variable === 'number') return [variable];
  if (Array.isArray(variable)) return variable;
  return variable.steps === undefined ? null : evenSteps(variable.from, variable.to, variable.steps);
}

/** The value of a variable at the quantile `share`, in [0, 1). */
export function valueAt(variable: Variable, share: number): number {
  if (typeof variable === 'number') return variable;
  if (Array.isArray(variable)) return variable[Math.floor(share * variable.length)];
  const { from, to, steps } = variable;
  return (
    from +
    (steps === undefined ? (to - from) * share : ((to - from) * Math.floor(share * steps)) / (steps - 1))
  );
}

export function drawVariables(variables: readonly [string, Variable][], random: Random): Variables {
  return Object.fromEntries(variables.map(([name, variable]) => [name, valueAt(variable, random.uniform())]));
}

/** One state, drawn from the recipe's uncertainty class. It holds for a whole set of images. */
export function drawState(recipe: GenerateSettings, random: Random): Variables {
  return drawVariables(stateVariablesOf(recipe), random);
}
