import { describe, expect, it } from 'vitest';
import { evaluate, variablesIn } from '../../src/emulsion/formula.js';
import { planSet } from '../../src/emulsion/set.js';
import { generateSettingsSchema } from '../../src/emulsion/settings.js';
import { drawState, stateVariablesOf, valuesOf } from '../../src/emulsion/variables.js';
import { randomStream } from '../../src/numeric/random.js';

const faultOf = (settings: object) => generateSettingsSchema.safeParse(settings).error?.issues[0];

describe('formulas', () => {
  it.each([
    ['3.75 - theta', 1.75],
    ['-theta + 1e1', 8],
    ['1 + 3*theta*theta - .5', 12.5],
    ['1/3 * theta / 4', 1 / 6],
  ])('evaluates %s', (text, value) => expect(evaluate(text, { theta: 2 })).toBeCloseTo(value, 12));

  it.each(['', '2 theta', '* 2', '1 +', '(1 + a)', 'a ^ 2', '1,5', 'process.exit()'])(
    'refuses "%s"',
    (text) => expect(variablesIn(text)).toBeNull(),
  );

  it('does not take a built-in property for a variable', () => {
    expect(() => evaluate('constructor', {})).toThrow(/needs a value for constructor/);
  });
});

describe('recipes', () => {
  it("default to the paper's 5,000 states, and parse again unchanged", () => {
    const recipe = generateSettingsSchema.parse({});
    expect(generateSettingsSchema.parse(recipe)).toEqual(recipe);
    const [rho, theta] = stateVariablesOf(recipe).map(([, variable]) => valuesOf(variable) ?? []);
    expect([rho.length, rho[0], rho[499], theta.length, theta[0], theta[9]]).toEqual([
      500, 0.45, 0.55, 10, 1.75, 2,
    ]);
    const random = randomStream(1);
    const drawn = new Set(Array.from({ length: 300 }, () => drawState(recipe, random).theta));
    expect([...drawn].sort()).toEqual(theta);
  });

  it('leave out of the state what no formula uses, and what varies by image', () => {
    const classes = [{ grains: [{ primitive: 'disc', size: { law: 'gamma', shape: 'k', scale: 'theta' } }] }];
    const recipe = generateSettingsSchema.parse({
      classes,
      state: { k: 2, rho: 1, theta: 2 },
      perImage: { k: [2, 3] },
    });
    expect(drawState(recipe, randomStream(1))).toEqual({ theta: 2 });
  });

  it('name the place of a fault', () => {
    expect(faultOf({ grainCount: '2 * n' })).toMatchObject({
      path: ['grainCount'],
      message: expect.stringMatching(/n is not a variable/),
    });
    expect(faultOf({ grey: { noise: '(1)' } })?.path).toEqual(['grey', 'noise']);
    expect(faultOf({ pixelSize: '2.5' })?.path).toEqual(['pixelSize']);
    const grains = [{ primitive: 'disc', size: { law: 'gamma', shape: 2, scale: 2 } }];
    expect(faultOf({ classes: [{ name: '../up', grains }] })?.path).toEqual(['classes', 0, 'name']);
    expect(
      faultOf({
        classes: [
          { name: 'a', grains },
          { name: 'A', grains },
        ],
      })?.message,
    ).toMatch(/Two classes/);
  });
});

describe('sets', () => {
  it('shuffle the classes behind plain numbers, or put each in its folder', () => {
    const plan = planSet(generateSettingsSchema.parse({ sizes: [30, 20] }), randomStream(1));
    const classes = plan.map(({ classIndex }) => classIndex);
    expect(classes.filter((c) => c === 0)).toHaveLength(30);
    expect(classes).not.toEqual(classes.toSorted());
    expect(plan[49].stem).toBe('050');
    const folders = planSet(
      generateSettingsSchema.parse({ sizes: [2, 1], classFolders: true }),
      randomStream(1),
    );
    expect(folders.map(({ stem }) => stem)).toEqual(['class-1/001', 'class-1/002', 'class-2/001']);
  });

  it.each([[[5]], [[5, 5, 5]], [[0, 0]]])('refuse the sizes %j for two classes', (sizes) => {
    expect(() => planSet(generateSettingsSchema.parse({ sizes }), randomStream(1))).toThrow(/sizes/);
  });
});
