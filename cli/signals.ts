/** Resolves at the first SIGINT or SIGTERM. Repeats are ignored, since a terminal and npm each send their own. */
export function untilAskedToStop(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.on(signal, () => {
        setTimeout(() => process.exit(1), 20_000).unref();
        resolve();
      });
    }
  });
}
