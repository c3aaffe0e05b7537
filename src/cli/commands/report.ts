import { join } from 'node:path';
import type { CommandModule } from 'yargs';
import { OPTIONS } from '../options.js';
import { REPORT_FLAGS, settingsOf, type StageFlags } from '../stage-flags.js';
import { print, printWarnings } from '../terminal.js';

export const reportCommand: CommandModule<object, StageFlags & { result: string; out: string }> = {
  command: 'report <result>',
  describe: 'Render a stored result again, without the images',
  builder: (yargs) =>
    yargs
      .positional('result', { type: 'string', demandOption: true, describe: 'A result.json' })
      .options({ out: OPTIONS.out, ...REPORT_FLAGS })
      .example('$0 report qc/result.json --pdf --out signed', 'A PDF to sign')
      .example('$0 report qc/result.json --svg --out figures', 'The charts as files'),
  async handler(flags) {
    const { report } = await import('../../pipeline/report.js');
    const { warnings } = await report({ result: flags.result, out: flags.out, settings: settingsOf(flags) });
    printWarnings(warnings);
    print([`Report: ${join(flags.out, 'report.html')}`]);
  },
};
