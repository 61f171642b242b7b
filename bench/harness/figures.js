function percentile(values, share) {
  const sorted = values.toSorted((one, other) => one - other);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];
}

export const median = (values) => percentile(values, 0.5);
export const p99 = (values) => percentile(values, 0.99);

/**
 * Runs each contender once a round, starting with a different one each time, after rounds that
 * only warm them up. Returns each one's results by its name.
 */
export async function interleave(rounds, contenders, warmUps = 1) {
  const names = Object.keys(contenders);
  const results = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const at of names.keys()) {
      const name = names[(at + round) % names.length];
      const result = await contenders[name]();
      if (round >= warmUps) results[name].push(result);
    }
  }
  return results;
}

export const atLeast = (bound) => ({ text: `at least ${bound}`, isMet: (value) => value >= bound });
export const atMost = (bound) => ({ text: `at most ${bound}`, isMet: (value) => value <= bound });

export const shown = (value) =>
  value.toLocaleString('en-US', { maximumFractionDigits: value >= 100 ? 0 : value >= 10 ? 1 : 2 });

/** Prints one figure, beside its target if it has one. */
export function report(label, value, unit = '', target) {
  const verdict = target ? `${target.text}: ${target.isMet(value) ? 'met' : 'MISSED'}` : '';
  const line = `  ${label.padEnd(58)}${shown(value).padStart(9)} ${unit.padEnd(20)}${verdict}`;
  console.log(line.trimEnd());
}

/** The median of the rounds' own ratios, which drift in the machine's speed upsets least. */
export function reportRatio(label, ours, theirs, target) {
  const ratios = ours.map((value, round) => value / theirs[round]);
  const range = `(${shown(Math.min(...ratios))} to ${shown(Math.max(...ratios))})`;
  report(label, median(ratios), range, target);
}
