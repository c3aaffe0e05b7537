/** The `generate` stage: a recipe whose formulas and class names have been checked. */
import type { z } from 'zod';
import { variablesIn } from './formula.js';
import { type GenerateSettings, recipeSchema } from './recipe.js';
import { classNames } from './set.js';
import { quantitiesOf } from './variables.js';

function checkNames(recipe: GenerateSettings, context: z.RefinementCtx): void {
  const fault = (path: (string | number)[], message: string): void =>
    context.addIssue({ code: 'custom', path, message });
  const known = [...Object.keys(recipe.state), ...Object.keys(recipe.perImage)];
  for (const { path, quantity } of quantitiesOf(recipe)) {
    const names = variablesIn(quantity);
    const unknown = names?.find((name) => !known.includes(name));
    if (names === null) {
      fault(
        path,
        `"${quantity}" is not a formula: join numbers and variables with + - * /, without brackets`,
      );
    } else if (unknown !== undefined) {
      fault(
        path,
        `${unknown} is not a variable of state or perImage (${known.join(', ') || 'both are empty'})`,
      );
    }
  }
  const names = classNames(recipe).map((name) => name.toLowerCase());
  names.forEach((name, c) => {
    if (names.indexOf(name) < c) fault(['classes', c, 'name'], `Two classes are named ${name}`);
  });
}

export const generateSettingsSchema = recipeSchema.superRefine(checkNames);
