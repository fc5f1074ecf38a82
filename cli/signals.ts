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

/**
 * npm passes a signal only to the shell between us, which dies without passing it on. `npm start` avoids that with
 * `exec`, but the demo's script must also suit Windows, so the demo stops when its shell has gone.
 */
export function stopWithNpm(): void {
  if (process.env.npm_lifecycle_event !== "demo") return;
  const shell = process.ppid;
  setInterval(() => process.ppid !== shell && process.emit("SIGTERM"), 500).unref();
}
