/** Settings for the JavaScript compiler. Only the command sets them: a program that uses the library keeps its own. */
import { setFlagsFromString } from 'node:v8';

/**
 * Each thread optimises its code for itself, and short-lived closures again for each image. That is free on an idle
 * core, but takes time from the images when every core has a worker. So a function must run longer before it is
 * optimised, and less is inlined into it.
 */
const FLAGS = ['--interrupt-budget=600000', '--max-inlined-bytecode-size-cumulative=200'];
/** V8 renames its flags between releases, and complains of those that it does not know. */
const KNOWN_BY = /^20\./;

export function spareCompiler(): void {
  if (KNOWN_BY.test(process.versions.node)) FLAGS.forEach(setFlagsFromString);
}
