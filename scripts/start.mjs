/** `npm start`: the main job on the two sets in samples/. */
import { spawnSync } from 'node:child_process';

const EXAMPLES = [
  {
    title: "The paper's example: ten synthetic T-grain emulsions, five of each class.",
    command: 'run samples/tgrain --pipeline tgrain-paper --sizes 5,5 --out out/tgrain',
    status: 0,
  },
  {
    title:
      'Quality control: two lots against a specification. One is meant to fail, so granulo exits with 1.',
    command: 'run samples/lots --pipeline lot-qc --pdf --out out/lots',
    status: 1,
  },
];

for (const { title, command, status } of EXAMPLES) {
  console.log(`\n${title}\n$ granulo ${command}`);
  const run = spawnSync(process.execPath, ['dist/cli/main.js', ...command.split(' ')], { stdio: 'inherit' });
  if (run.status !== status) process.exit(run.status || 2);
}
