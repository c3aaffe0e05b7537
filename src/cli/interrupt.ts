const controller = new AbortController();

/** Aborts on Ctrl-C or SIGTERM, so that the work can tidy up. A second Ctrl-C ends the process at once. */
export function interruptSignal(): AbortSignal {
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort());
  return controller.signal;
}

export function interrupted(): boolean {
  return controller.signal.aborted;
}
