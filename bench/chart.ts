export type Bar = { label: string; ratio: number; target: number };

/** Each measured ratio as a bar, with its target as a tick. */
export function chartOf(bars: Bar[]): string {
  const [left, row] = [300, 36];
  const scale = 360 / Math.max(...bars.flatMap(({ ratio, target }) => [ratio, target]));
  const rows = bars.map(({ label, ratio, target }, index) => {
    const y = 16 + index * row;
    const x = (value: number): string => (left + value * scale).toFixed(1);
    return `<text x="${left - 10}" y="${y + 16}" text-anchor="end">${label}</text>
<rect x="${left}" y="${y}" width="${(ratio * scale).toFixed(1)}" height="22" rx="3" fill="${ratio >= target ? "#3fb3a7" : "#e8a33d"}"/>
<path d="M${x(target)} ${y - 4}v30" stroke="#14211f" stroke-width="2"/>
<text x="${Number(x(Math.max(ratio, target))) + 8}" y="${y + 16}" font-weight="bold">${ratio.toFixed(2)}×</text>`;
  });
  const height = bars.length * row + 44;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="730" height="${height}" font-family="sans-serif" font-size="14" fill="#14211f">
<title>Measured ratios against their targets</title><rect width="730" height="${height}" fill="#fff"/>
${rows.join("\n")}
<text x="${left}" y="${height - 12}" fill="#4a5a57">The black tick is the target. Longer is better.</text></svg>\n`;
}
