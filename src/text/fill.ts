/** Fills {names} in one pass, so braces in a value stay as they are. "Ltd." ends a sentence by itself. */
export function fill(template: string, values: Record<string, unknown>): string {
  return template.replace(/(\{(\w+)\})(\.?)/g, (_, mark: string, name: string, stop: string) => {
    const value = String(values[name] ?? mark);
    return /[.!?…]$/.test(value) ? value : value + stop;
  });
}
