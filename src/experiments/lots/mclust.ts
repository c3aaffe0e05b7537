/** R's mclust, where it is installed. It chooses the number of clusters by BIC. */
import { spawnSync } from 'node:child_process';

/** Reads a table a line, as its width and then its values by row, and writes a line of labels for each. */
const SCRIPT = `
suppressMessages(library(mclust))
for (line in readLines("stdin")) {
  numbers <- scan(text = line, quiet = TRUE)
  x <- matrix(numbers[-1], ncol = numbers[1], byrow = TRUE)
  set.seed(1)
  labels <- tryCatch(Mclust(x, G = 1:9, verbose = FALSE)$classification, error = function(error) NULL)
  cat(if (is.null(labels)) rep(1, nrow(x)) else labels, "\\n")
}`;

/** The labels of each table, or null when R or mclust is missing. A table that mclust cannot fit is one cluster. */
export function mclustLabels(tables: readonly (readonly number[][])[]): number[][] | null {
  const input = tables.map((rows) => `${rows[0].length} ${rows.flat().join(' ')}\n`).join('');
  const { status, stdout } = spawnSync('Rscript', ['-e', SCRIPT.trim()], {
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) return null;
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' ').map(Number));
}
