/** Bundles the review page into dist/review/site/, with the licences of the libraries that it then holds. */
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [SOURCE, SITE] = [at('src/review/page'), at('dist/review/site')];

const { output } = await build({
  input: `${SOURCE}/main.tsx`,
  platform: 'browser',
  resolve: { extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } },
  // An import that only Node could follow would leave a page that does not start.
  onLog: (level, log, report) =>
    report(level === 'warn' && log.code !== 'CIRCULAR_DEPENDENCY' ? 'error' : level, log),
  output: {
    file: `${SITE}/page.js`,
    minify: true,
    banner: '/*! The licences of the libraries in this file are in LICENSES.txt. */',
  },
});

const libraries = new Set(
  output[0].moduleIds.flatMap(
    (id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0] ?? [],
  ),
);
const licences = [...libraries].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
  return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
});
writeFileSync(`${SITE}/LICENSES.txt`, licences.join('\n\n'));

const styles = readdirSync(`${SOURCE}/styles`).sort();
writeFileSync(
  `${SITE}/page.css`,
  styles.map((name) => readFileSync(`${SOURCE}/styles/${name}`, 'utf8')).join(''),
);
copyFileSync(`${SOURCE}/index.html`, `${SITE}/index.html`);
// The compiler's own copy of the page is of no use to Node.
rmSync(at('dist/review/page'), { recursive: true, force: true });
