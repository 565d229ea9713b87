import { describeValue, InputError } from './options/check';
import { ALPHABET, everyBit, normalise } from './runtime/bloom';

export interface GateOptions {
  /** The share of other ids that pass as well. By default 0.01. */
  readonly falsePositiveRate?: number;
}

// Below this, ids whose 32-bit hashes collide would pass more often than the rate allows.
const LOWEST_RATE = 1e-6;

function readIds(ids: Iterable<string | number>): string[] {
  if (typeof ids !== 'object' || !ids?.[Symbol.iterator])
    throw new InputError(`expected a list of ids, but got ${describeValue(ids)}.`);
  const texts = [...ids].map((id, index) => {
    if ((typeof id === 'string' && id.trim() !== '') || Number.isFinite(id)) return normalise(String(id));
    throw new InputError(
      `id ${index + 1} is ${describeValue(id)}, but must be a number or a string that is not empty.`,
    );
  });
  return [...new Set(texts)];
}

/** Encodes an allow-list as a Bloom filter, for the `users` criterion. A guessed id can be tested against it. */
export function encodeGate(
  ids: Iterable<string | number>,
  { falsePositiveRate: rate = 0.01 }: GateOptions = {},
): string {
  if (!(typeof rate === 'number' && rate >= LOWEST_RATE && rate < 1)) {
    throw new InputError(
      `falsePositiveRate must be at least ${LOWEST_RATE} and below 1, but is ${describeValue(rate)}.`,
    );
  }
  const members = readIds(ids);
  const probes = Math.max(1, Math.round(-Math.log2(rate)));
  const expectedBits = (-probes * members.length) / Math.log(1 - rate ** (1 / probes));

  // The formula gives an average. Grow the filter until these very ids meet the rate.
  for (let size = Math.ceil(expectedBits / 6) || 1; ; size = Math.ceil(size * 1.005)) {
    const cells = new Uint8Array(size);
    let setBits = 0;
    const set = (index: number, mask: number): number => {
      if (!(cells[index]! & mask)) setBits++;
      return (cells[index]! |= mask);
    };
    for (const id of members) everyBit(id, probes, size, set);
    if ((setBits / (size * 6)) ** probes > rate) continue;
    return `ff1.${probes}.${size}.${Array.from(cells, (cell) => ALPHABET[cell]).join('')}`;
  }
}
