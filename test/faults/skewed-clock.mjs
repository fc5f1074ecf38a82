// Loaded into an instance with --import, this stands in for a machine whose clock is SKEW_SECONDS out.
const now = Date.now;
const skewed = () => now() + Number(process.env.SKEW_SECONDS) * 1000;

Date.now = skewed;
globalThis.Date = new Proxy(Date, {
  construct: (target, given, newTarget) => Reflect.construct(target, given.length > 0 ? given : [skewed()], newTarget),
});
