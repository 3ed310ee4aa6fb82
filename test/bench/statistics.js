export const percentile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * fraction)];
export const median = (values) => percentile(values, 0.5);

/** Of pairs `{ ours, floor }`: the one with the median ratio, and the lowest and highest ratios. */
export function medianPair(pairs) {
  const ratioOf = ({ ours, floor }) => ours / floor;
  const sorted = pairs.toSorted((a, b) => ratioOf(a) - ratioOf(b));
  return { ...sorted[sorted.length >> 1], lowest: ratioOf(sorted[0]), highest: ratioOf(sorted.at(-1)) };
}

/** Milliseconds on a clock that threads and processes share. */
export const sharedNow = () => Number(process.hrtime.bigint()) / 1e6;

/** Microseconds a call. The cases take turns, so that the machine's moods fall on all alike. */
export function timeInTurns(cases, calls) {
  const samples = Object.values(cases).map(() => []);
  for (let round = 0; round < 60; round++) {
    Object.values(cases).forEach((call, at) => {
      const startedAt = performance.now();
      for (let done = 0; done < calls; done++) call();
      if (round >= 10) samples[at].push(((performance.now() - startedAt) * 1000) / calls);
    });
  }
  return Object.fromEntries(Object.keys(cases).map((name, at) => [name, median(samples[at])]));
}
