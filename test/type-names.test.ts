import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../src/package.js';

it('no two types in the source share a name', () => {
  const root = packagePath('src');
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => {
      const text = readFileSync(join(root, file), 'utf8');
      return [...text.matchAll(/^(?:export )?(?:abstract )?(?:interface|type|class) (\w+)/gm)];
    })
    .map(([, name]) => name);
  expect(names).toContain('Result');
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
});
